/**
 * {@code nativeblob.load=direct}: makes a driver whose rows hold stand-ins look like one whose rows
 * hold NativeBlobs. It lies beneath the ordinary wrapper.
 *
 * <p>May import {@code wire}, {@code send}, {@code value}, {@code driver}, the core and the value
 * classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import org.jspecify.annotations.NullMarked;
