/**
 * Displays that exist only in memory, as strict as the manuals, and the faults of a real building.
 * Nothing here does I/O, and all time comes from a {@code Scheduler}, which may be virtual.
 */
@NullMarked
package dev.ctouchfleet.protocol.sim;

import org.jspecify.annotations.NullMarked;
