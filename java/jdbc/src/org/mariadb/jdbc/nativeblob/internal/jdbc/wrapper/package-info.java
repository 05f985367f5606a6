/**
 * Wraps connections, statements and results, so that they give and take our values.
 *
 * <p>May import all other internal packages but {@code fetch}, and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import org.jspecify.annotations.NullMarked;
