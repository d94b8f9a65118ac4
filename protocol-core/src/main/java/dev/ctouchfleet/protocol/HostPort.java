package dev.ctouchfleet.protocol;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A host name or IP address with a port, in one spelling. Nothing is looked up. */
public record HostPort(String host, int port) {
  private static final String IPV6 = "[0-9a-f.]*:[0-9a-f:.]+";
  private static final String NAME = "[a-z0-9_][a-z0-9_.-]{0,252}";
  private static final Pattern FORM =
      Pattern.compile("(?:\\[(" + IPV6 + ")]|(" + NAME + "))(?::(\\d{1,5}))?");

  /** Takes a host in any spelling, IPv6 without brackets. Port 0 stands for any free port. */
  public HostPort {
    if (port < 0 || port > 65535) {
      throw new InvalidInputException("port %d is outside 0 to 65535".formatted(port));
    }
    host = spell(host.toLowerCase(Locale.ROOT));
  }

  /** Reads {@code host[:port]}. With a negative {@code defaultPort} the port is required. */
  public static HostPort parse(String text, int defaultPort) {
    Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches()) {
      throw new InvalidInputException(
          "\"%s\" is not a host or host:port, such as 192.0.2.10:5000".formatted(text));
    }
    int port = form.group(3) == null ? defaultPort : Integer.parseInt(form.group(3));
    if (port < 0 || port > 65535) {
      throw new InvalidInputException(
          "\"%s\" needs a port from 1 to 65535, as in 192.0.2.10:4001".formatted(text));
    }
    return new HostPort(requireNonNullElse(form.group(1), form.group(2)), port);
  }

  private static String spell(String host) {
    if (host.matches(NAME)) {
      return nameOrIpv4(host);
    }
    if (host.matches(IPV6)) {
      return ipv6(host);
    }
    throw new InvalidInputException("\"%s\" is not a host name or IP address".formatted(host));
  }

  private static String nameOrIpv4(String host) {
    if (!host.matches("[0-9.]+")) {
      return host.replaceFirst("\\.+$", "");
    }
    // Display menus pad with zeros, 192.000.002.010, and do not mean octal by it.
    if (host.matches("\\d{1,3}(\\.\\d{1,3}){3}")) {
      List<Integer> octets = Stream.of(host.split("\\.")).map(Integer::valueOf).toList();
      if (octets.stream().allMatch(octet -> octet <= 255)) {
        return octets.stream().map(String::valueOf).collect(Collectors.joining("."));
      }
    }
    throw new InvalidInputException(
        "\"%s\" is not an IP address: it needs four numbers from 0 to 255".formatted(host));
  }

  private static String ipv6(String literal) {
    try {
      return InetAddress.getByName("[" + literal + "]").getHostAddress();
    } catch (UnknownHostException e) {
      throw new InvalidInputException("\"%s\" is not an IPv6 address".formatted(literal));
    }
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
