/** The commands that talk to displays themselves, without a server. */
package dev.ctouchfleet.cli.direct;
