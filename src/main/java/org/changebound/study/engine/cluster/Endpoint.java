package org.changebound.study.engine.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Setting;
import org.jspecify.annotations.Nullable;

/**
 * An address of a cluster node, with the keys that guard it.
 *
 * @param host a numeric address, since Akka tells nodes apart by its spelling
 * @param keys null for plain TCP, which is allowed on loopback alone
 */
public record Endpoint(String host, int port, @Nullable ClusterKeys keys) {

  /** Reads the HOST:PORT of a setting. */
  public static Endpoint parse(Setting setting, String text, @Nullable Path keys, Caller caller) {
    Matcher parts = Pattern.compile("(.+):(\\d{1,5})").matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw caller.fault("%s takes HOST:PORT, as in 127.0.0.1:2552, but got '%s'.", setting, text);
    }
    String host = parts.group(1);
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw caller.fault("%s: cannot find the host '%s'. Check its name.", setting, host);
    }
    if (!address.isLoopbackAddress() && keys == null) {
      throw caller.fault(
          "%s: any address but loopback needs mutual TLS. Make keys with 'changebound keys DIR', copy DIR to each machine, and add %s.",
          setting, Setting.KEYS.of("DIR"));
    }
    if (address.isAnyLocalAddress()) {
      throw caller.fault(
          "%s: name the one address at which workers reach the coordinator, not %s.",
          setting, host);
    }
    return new Endpoint(spell(address), port, keys == null ? null : ClusterKeys.open(keys, caller));
  }

  static String spell(InetAddress address) {
    String numeric = address.getHostAddress();
    return numeric.contains(":") ? "[" + numeric + "]" : numeric;
  }

  /** Refuses, before any work, an address that this machine cannot listen on. */
  public Endpoint checkFree(Caller caller) {
    try (var probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(socketAddress());
      return this;
    } catch (IOException e) {
      throw caller.fault(
          "%s: cannot listen on %s: %s. Name an address of this machine and a free port.",
          Setting.LISTEN, this, ErrorMessages.describe(e));
    }
  }

  /** What makes a worker join this address. That is always typed in a shell. */
  public String joinCommand() {
    return "changebound worker "
        + Caller.FLAGS.spell(Setting.JOIN.of(this))
        + (keys == null ? "" : " " + Caller.FLAGS.spell(Setting.KEYS.of(keys.location())));
  }

  InetSocketAddress socketAddress() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
