/**
 * Lets the JDBC half do with a NativeBlob or NativeClob what their public API does not.
 *
 * <p>May import nothing of ours.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.access;

import org.jspecify.annotations.NullMarked;
