package org.linkrig.protocol.mqtt;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;
import org.linkrig.protocol.Limits;

/**
 * The socket that Paho is given: no Nagle delay, buffered and capped input, and TLS with a
 * host-name check. TLS is layered here, and not by Paho, so that closing cuts the connection
 * beneath it: an SSLSocket's own close waits for a writer that a dead link has blocked.
 */
final class BrokerSocket extends Socket {
  // Room for the longest topic on top of the largest batch, so that what is cut is still too long.
  private static final int MAX_PACKET_BYTES = Limits.BATCH_BYTES + (65 << 10);
  private static final int START_SECONDS = 5;

  private final Broker broker;
  private final CountDownLatch spoken = new CountDownLatch(1);
  private final @Nullable SSLSocketFactory tls;
  private final Socket tcp = new Socket();
  private volatile Socket outermost = tcp;

  BrokerSocket(Broker broker, @Nullable SSLSocketFactory tls) {
    this.broker = broker;
    this.tls = tls;
  }

  @Override
  public void connect(SocketAddress address, int timeoutMillis) throws IOException {
    tcp.setTcpNoDelay(true);
    tcp.connect(address, timeoutMillis);
    if (tls != null) {
      tcp.setSoTimeout(timeoutMillis);
      var secure = (SSLSocket) tls.createSocket(tcp, broker.host(), broker.port(), true);
      SSLParameters parameters = secure.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secure.setSSLParameters(parameters);
      secure.startHandshake();
      outermost = secure;
    }
  }

  @Override
  public InputStream getInputStream() throws IOException {
    var packets =
        new CappedPackets(
            new BufferedInputStream(outermost.getInputStream(), 32 << 10), MAX_PACKET_BYTES);
    // If Paho's reader ends before its other threads have started, as when the far end hangs up at
    // once, a thread waits for it for ever. A broker never speaks first, so the reader can wait,
    // in the call that it makes before each read.
    return new FilterInputStream(packets) {
      @Override
      public int available() throws IOException {
        try {
          spoken.await(START_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
          throw new InterruptedIOException();
        }
        return in.available();
      }
    };
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return new FilterOutputStream(outermost.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        spoken.countDown();
        out.write(bytes, offset, length);
      }
    };
  }

  @Override
  public synchronized void setSoTimeout(int millis) throws SocketException {
    outermost.setSoTimeout(millis);
  }

  @Override
  public synchronized void close() throws IOException {
    tcp.close();
    super.close();
  }

  /** A factory of this one socket. Paho asks only for an unconnected one. */
  SocketFactory asFactory() {
    return new SocketFactory() {
      @Override
      public Socket createSocket() {
        return BrokerSocket.this;
      }

      @Override
      public Socket createSocket(String host, int port) {
        throw new UnsupportedOperationException();
      }

      @Override
      public Socket createSocket(String host, int port, InetAddress local, int localPort) {
        throw new UnsupportedOperationException();
      }

      @Override
      public Socket createSocket(InetAddress host, int port) {
        throw new UnsupportedOperationException();
      }

      @Override
      public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
        throw new UnsupportedOperationException();
      }
    };
  }
}
