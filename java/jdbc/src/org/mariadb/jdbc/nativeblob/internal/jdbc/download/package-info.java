/**
 * Keeps the values that have left their rows, and serves them where the driver has a stand-in.
 *
 * <p>May import {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import org.jspecify.annotations.NullMarked;
