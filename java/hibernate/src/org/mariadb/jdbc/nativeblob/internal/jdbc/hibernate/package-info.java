/**
 * Keeps Hibernate 6 from copying our values to the heap. Only Hibernate loads these classes.
 *
 * <p>May import the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.hibernate;

import org.jspecify.annotations.NullMarked;
