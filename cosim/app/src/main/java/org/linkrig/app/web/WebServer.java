package org.linkrig.app.web;

import java.util.Optional;
import org.linkrig.app.security.WebAccess;
import org.linkrig.app.serve.Lab;
import org.linkrig.app.virtual.VirtualRig;

/** Holds the place of the page's server, and serves nothing. */
public final class WebServer implements AutoCloseable {
  public static WebServer start(Lab lab, Optional<VirtualRig> demo, WebAccess access, int port) {
    return new WebServer();
  }

  public int port() {
    return 0;
  }

  @Override
  public void close() {}
}
