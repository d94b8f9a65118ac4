/** What every command shares: the terminal, tables, files, times and exit statuses. */
package dev.ctouchfleet.cli.shell;
