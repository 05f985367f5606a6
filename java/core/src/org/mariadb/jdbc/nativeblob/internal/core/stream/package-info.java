/**
 * Adapts a value's bytes to {@code java.io} and {@code java.nio}: streams, a channel, imports and
 * serialization.
 *
 * <p>May import {@code memory} and {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.stream;

import org.jspecify.annotations.NullMarked;
