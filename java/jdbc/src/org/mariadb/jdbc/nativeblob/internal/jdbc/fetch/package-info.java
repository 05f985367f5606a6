/**
 * Runs a query for one value with as little heap as the driver allows.
 *
 * <p>May import {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import org.jspecify.annotations.NullMarked;
