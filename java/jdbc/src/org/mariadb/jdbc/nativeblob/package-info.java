/**
 * Gives an application NativeBlobs from an unmodified JDBC driver.
 *
 * <p>Wrap a data source in a {@link org.mariadb.jdbc.nativeblob.NativeBlobDataSource}, or start a
 * URL with {@code jdbc:nativeblob:} to use {@link org.mariadb.jdbc.nativeblob.NativeBlobDriver}.
 * {@link org.mariadb.jdbc.nativeblob.NativeBlobs} works with or without either.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob;

import org.jspecify.annotations.NullMarked;
