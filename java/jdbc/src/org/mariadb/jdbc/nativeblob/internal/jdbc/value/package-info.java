/**
 * Copies a driver's values into ours, and decides how long those live.
 *
 * <p>May import {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import org.jspecify.annotations.NullMarked;
