/**
 * Drives displays by the rules of a line, for every transport and dialect. Start at {@link
 * dev.ctouchfleet.protocol.line.Lines}.
 *
 * <p>All state of a line and of its displays is confined to one {@code Scheduler.Worker}. Public
 * methods may be called from any thread; results are signalled on that worker, so do not block in
 * them.
 */
@NullMarked
package dev.ctouchfleet.protocol.line;

import org.jspecify.annotations.NullMarked;
