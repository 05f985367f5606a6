/**
 * Wraps connections, statements and results, so that they give and take our values.
 *
 * <p>May import {@code binding}, {@code value}, {@code driver}, {@code error} and the value
 * classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import org.jspecify.annotations.NullMarked;
