package org.changebound.study.engine.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * An address of a cluster node, with the keys that guard it.
 *
 * @param host a numeric address, since Akka tells nodes apart by its spelling
 * @param keys null for plain TCP, which is allowed on loopback alone
 */
public record Endpoint(String host, int port, @Nullable ClusterKeys keys) {

  /** Reads the HOST:PORT of a flag. */
  public static Endpoint parse(String flag, String text, @Nullable Path keysDirectory) {
    Matcher parts = Pattern.compile("(.+):(\\d{1,5})").matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw new InputException(
          flag + " takes HOST:PORT, as in 127.0.0.1:2552, but got '" + text + "'.");
    }
    InetAddress address;
    try {
      address = InetAddress.getByName(parts.group(1));
    } catch (UnknownHostException e) {
      throw new InputException(
          flag + ": cannot find the host '" + parts.group(1) + "'. Check its name.");
    }
    if (!address.isLoopbackAddress() && keysDirectory == null) {
      throw new InputException(
          flag
              + ": any address but loopback needs mutual TLS. Make keys with 'changebound keys DIR',"
              + " copy DIR to each machine, and add --keys DIR.");
    }
    if (address.isAnyLocalAddress()) {
      throw new InputException(
          flag
              + ": name the one address at which workers reach the coordinator, not "
              + parts.group(1)
              + ".");
    }
    return new Endpoint(
        spell(address), port, keysDirectory == null ? null : ClusterKeys.open(keysDirectory));
  }

  static String spell(InetAddress address) {
    String numeric = address.getHostAddress();
    return numeric.contains(":") ? "[" + numeric + "]" : numeric;
  }

  /** Refuses, before any work, an address that this machine cannot listen on. */
  public Endpoint checkFree(String flag) {
    try (var probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(socketAddress());
      return this;
    } catch (IOException e) {
      throw new InputException(
          "%s: cannot listen on %s: %s. Name an address of this machine and a free port."
              .formatted(flag, this, ErrorMessages.describe(e)));
    }
  }

  InetSocketAddress socketAddress() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
