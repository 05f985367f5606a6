/**
 * Sends large parameters without the heap.
 *
 * <p>The driver gets a short token in a value's place, and builds its command as ever. At the
 * socket, the {@code Courier} puts the value in the token's place. So all other parameters, and all
 * that the application sees of the execution, are the driver's.
 *
 * <p>May import {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import org.jspecify.annotations.NullMarked;
