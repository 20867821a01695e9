package org.linkrig.agent.board;

import com.sun.jna.Library;
import com.sun.jna.NativeLong;

/** The C library's calls that Java lacks. Each returns -1 and sets errno when it fails. */
interface Libc extends Library {
  int O_RDWR = 2;
  int O_NONBLOCK = 0x800;
  int O_CLOEXEC = 0x80000;
  int F_SETFL = 4;
  int LOCK_EX = 2;
  int LOCK_NB = 4;

  int EPERM = 1;
  int ENOENT = 2;
  int EINTR = 4;
  int EAGAIN = 11;
  int EACCES = 13;
  int EBUSY = 16;

  int open(String path, int flags);

  int close(int fd);

  int flock(int fd, int operation);

  int fcntl(int fd, int command, int argument);

  int ioctl(int fd, NativeLong request, byte[] argument);

  NativeLong read(int fd, byte[] buffer, NativeLong count);

  String strerror(int errno);
}
