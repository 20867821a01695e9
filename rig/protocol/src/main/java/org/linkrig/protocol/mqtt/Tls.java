package org.linkrig.protocol.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Trust in a private certificate authority. */
public final class Tls {
  private Tls() {}

  /** Trusts the certificates in a PEM file and no others, or the system's if there is no file. */
  public static X509TrustManager trust(@Nullable Path caFile) throws IOException {
    try {
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(caFile == null ? null : read(caFile));
      return (X509TrustManager) factory.getTrustManagers()[0];
    } catch (GeneralSecurityException e) {
      throw new IOException(caFile + ": holds no certificate in PEM form", e);
    }
  }

  public static SSLContext context(X509TrustManager trust) throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new X509TrustManager[] {trust}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IOException("this Java cannot set up TLS: " + e.getMessage(), e);
    }
  }

  private static KeyStore read(Path caFile) throws IOException, GeneralSecurityException {
    if (!Files.isReadable(caFile)) {
      throw new IOException(caFile + ": the CA file is missing or may not be read");
    }
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    try (InputStream pem = Files.newInputStream(caFile)) {
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
        store.setCertificateEntry("ca" + store.size(), certificate);
      }
    }
    if (store.size() == 0) {
      throw new GeneralSecurityException("empty");
    }
    return store;
  }
}
