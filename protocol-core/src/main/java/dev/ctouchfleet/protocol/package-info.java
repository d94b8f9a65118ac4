/** What can be said to a display: settings, values, steps, models and addresses. No I/O. */
@NullMarked
package dev.ctouchfleet.protocol;

import org.jspecify.annotations.NullMarked;
