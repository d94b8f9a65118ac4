/**
 * The commands for what the server does unasked: schedules, policies, holds, bookings and
 * calendars. Each has a class of its own, and {@link AgendaCommand} shows what they come to
 * together.
 */
package dev.ctouchfleet.cli.client.automation;
