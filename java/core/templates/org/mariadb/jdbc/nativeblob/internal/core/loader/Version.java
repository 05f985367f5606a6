package org.mariadb.jdbc.nativeblob.internal.core.loader;

/** The version in Cargo.toml, which the build fills in. */
public final class Version {
  static final String TEXT = "${version}";

  /** As the native library reports it: 1.2.3 is 1,002,003. */
  public static final long NUMBER = ${number};

  /** Of the sources of the library's exports. */
  public static final long FINGERPRINT = ${fingerprint}L;

  private Version() {}
}
