package dev.ctouchfleet.protocol.codec;

/** One frame from a display. In a binary refusal, {@code data} is the error code. */
public record Reply(boolean accepted, int setId, int command, int data) {}
