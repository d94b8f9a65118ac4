package dev.ctouchfleet.protocol;

/** What is known of a display's power and reachability. */
public enum Status {
  ON,
  /** It said so, or acknowledged power-off and has been quiet since. */
  STANDBY,
  /** Wake-on-LAN was sent and it has not answered yet. */
  WAKING,
  /** It connects and never answers: standby, a wrong set ID or a wrong baud rate. */
  SILENT,
  UNREACHABLE,
  UNKNOWN;

  @Override
  public String toString() {
    return Names.of(this);
  }
}
