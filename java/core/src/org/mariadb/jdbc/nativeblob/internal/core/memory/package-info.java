/**
 * Frees forgotten values, traces leaks and publishes the counters.
 *
 * <p>May import {@code loader} and {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.memory;

import org.jspecify.annotations.NullMarked;
