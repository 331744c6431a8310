package org.queuecast.agent.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.TrustOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.NamedParameterSpec;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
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

  /* DER's tags, and the parts of the certificate that never change. */
  private static final int SEQUENCE = 0x30;
  private static final int BIT_STRING = 0x03;
  private static final int GENERALIZED_TIME = 0x18;
  private static final byte[] VERSION_AND_SERIAL = HexFormat.of().parseHex("a003020102020101");
  private static final byte[] ED25519 = HexFormat.of().parseHex("300506032b6570");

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
   * The JDK reads certificates but has no public way to write one. This is the least that RFC 5280
   * allows.
   */
  private static Certificate certificate(KeyPair keys) throws GeneralSecurityException {
    byte[] name = new X500Principal("CN=queuecast cluster").getEncoded();
    byte[] always =
        der(
            SEQUENCE,
            der(GENERALIZED_TIME, "19700101000000Z".getBytes(UTF_8)),
            der(GENERALIZED_TIME, "99991231235959Z".getBytes(UTF_8)));
    byte[] body =
        der(
            SEQUENCE,
            VERSION_AND_SERIAL,
            ED25519,
            name,
            always,
            name,
            keys.getPublic().getEncoded());
    Signature signature = Signature.getInstance("Ed25519");
    signature.initSign(keys.getPrivate());
    signature.update(body);
    return CertificateFactory.getInstance("X.509")
        .generateCertificate(
            new ByteArrayInputStream(
                der(SEQUENCE, body, ED25519, der(BIT_STRING, new byte[1], signature.sign()))));
  }

  /** Returns a value of under 256 bytes with its tag and length. */
  private static byte[] der(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length >= 0x80) {
      out.write(0x81);
    }
    out.write(length);
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  KeyCertOptions identity() throws GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, NO_PASSWORD);
    return KeyCertOptions.wrap(keys);
  }

  TrustOptions trust() throws GeneralSecurityException {
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    return TrustOptions.wrap(trust);
  }
}
