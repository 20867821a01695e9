package org.linkrig.app.virtual;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.linkrig.protocol.mqtt.Broker;

/**
 * A TCP relay on loopback that can cut its connections, leave them half open, or slow them down.
 */
final class FaultyLink implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final int target;
  volatile boolean down;
  volatile int bytesPerSecond = Integer.MAX_VALUE;

  FaultyLink(int target) throws IOException {
    this.target = target;
    threads.execute(this::accept);
  }

  Broker broker() {
    return Broker.at("127.0.0.1:" + server.getLocalPort());
  }

  /** Closes the present connections. */
  void cut() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** The present connections stay open, and swallow everything. */
  void silence() {
    silenced.addAll(sockets);
  }

  private void accept() {
    try {
      while (true) {
        Socket client = server.accept();
        if (down) {
          client.close();
        } else {
          var upstream = new Socket(InetAddress.getLoopbackAddress(), target);
          sockets.addAll(List.of(client, upstream));
          threads.execute(() -> relay(client, upstream));
          threads.execute(() -> relay(upstream, client));
        }
      }
    } catch (IOException e) {
      // The relay has been closed.
    }
  }

  private void relay(Socket from, Socket to) {
    var buffer = new byte[4096];
    try (from) {
      to.setTcpNoDelay(true);
      for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
        if (!silenced.contains(from)) {
          LockSupport.parkNanos(count * 1_000_000_000L / bytesPerSecond);
          to.getOutputStream().write(buffer, 0, count);
        }
      }
      if (!silenced.contains(from)) {
        to.close();
      }
    } catch (IOException e) {
      // One end has gone.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    cut();
    threads.shutdown();
  }
}
