/** The benchmarks, and the program that runs them and reports. {@link Bench} is the way in. */
@NullMarked
package org.mariadb.jdbc.bench;

import org.jspecify.annotations.NullMarked;
