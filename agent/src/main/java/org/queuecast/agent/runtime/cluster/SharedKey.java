package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.Certificate;
import java.security.spec.NamedParameterSpec;
import java.time.Instant;
import java.util.Date;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.queuecast.agent.input.Secret;

/**
 * Makes the same Ed25519 key and certificate on every member from their secret, so that plain
 * mutual TLS admits only those who know it.
 */
final class SharedKey {
  /** The certificate is shown to anyone who connects, so each guess at the secret must be slow. */
  private static final int ROUNDS = 200_000;

  private static final int SEED_BITS = 256;
  private static final char[] NO_PASSWORD = {};

  private final KeyStore store = KeyStore.getInstance("JKS");

  SharedKey(Secret secret) throws GeneralSecurityException, IOException {
    byte[] seed =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
            .generateSecret(
                new PBEKeySpec(
                    ("secret " + secret.value()).toCharArray(),
                    "queuecast cluster".getBytes(UTF_8),
                    ROUNDS,
                    SEED_BITS))
            .getEncoded();
    KeyPairGenerator generator = KeyPairGenerator.getInstance("Ed25519");
    generator.initialize(NamedParameterSpec.ED25519, new Fixed(seed));
    KeyPair keys = generator.generateKeyPair();
    store.load(null, null);
    store.setKeyEntry(
        "member", keys.getPrivate(), NO_PASSWORD, new Certificate[] {certificate(keys)});
  }

  /** An Ed25519 private key is just the random bytes that it is made from (RFC 8032). */
  private static final class Fixed extends SecureRandom {
    private static final long serialVersionUID = 1;
    private final byte[] seed;

    Fixed(byte[] seed) {
      this.seed = seed;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      System.arraycopy(seed, 0, bytes, 0, bytes.length);
    }
  }

  /**
   * Ed25519's signatures are the same each time, so every member makes the very same certificate.
   */
  @SuppressWarnings("JavaUtilDate") // The library takes no other.
  private static Certificate certificate(KeyPair keys) throws GeneralSecurityException {
    X500Principal name = new X500Principal("CN=queuecast cluster");
    try {
      return new JcaX509CertificateConverter()
          .getCertificate(
              new JcaX509v3CertificateBuilder(
                      name,
                      BigInteger.ONE,
                      Date.from(Instant.EPOCH),
                      Date.from(Instant.parse("9999-12-31T23:59:59Z")),
                      name,
                      keys.getPublic())
                  .build(new JcaContentSignerBuilder("Ed25519").build(keys.getPrivate())));
    } catch (OperatorCreationException e) {
      throw new GeneralSecurityException(e);
    }
  }

  KeyManagerFactory identity() throws GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, NO_PASSWORD);
    return keys;
  }

  TrustManagerFactory trust() throws GeneralSecurityException {
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    return trust;
  }
}
