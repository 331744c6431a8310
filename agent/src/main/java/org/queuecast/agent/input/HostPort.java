package org.queuecast.agent.input;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and a port. */
public record HostPort(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]*))(?::(\\d{1,5}))?|([\\da-fA-F:]+)");

  /** Parses HOST, HOST:PORT, [IPv6]:PORT, or :PORT for loopback. */
  public static HostPort parse(String text, int usualPort) {
    Matcher form = FORM.matcher(text);
    if (text.isEmpty()
        || !form.matches()
        || (form.group(3) != null && Integer.parseInt(form.group(3)) > 65_535)) {
      throw new BadInputException(
          "'" + text + "' is not an address such as 192.0.2.1 or [2001:db8::1]:" + usualPort);
    }
    String host =
        form.group(1) != null ? form.group(1) : form.group(2) != null ? form.group(2) : text;
    return new HostPort(
        host.isEmpty() ? "127.0.0.1" : host,
        form.group(3) == null ? usualPort : Integer.parseInt(form.group(3)));
  }

  /** Returns this machine's name. It asks the kernel, because a look-up can wait long for DNS. */
  public static String ownName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException e) {
      return "local";
    }
  }

  /** Looks the host up. */
  public InetAddress resolve() throws IOException {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new IOException("cannot find the host " + host + ": check its spelling", e);
    }
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
