package dev.ctouchfleet.protocol;

/** The value of a setting or the name of a key, independent of any model's code for it. */
public sealed interface Value {
  Value ON = new Name("on");
  Value OFF = new Name("off");

  static Value of(int level) {
    return new Level(level);
  }

  static Value of(String name) {
    return new Name(name);
  }

  /** A number, such as a volume or a baud rate. */
  record Level(int number) implements Value {
    @Override
    public String toString() {
      return Integer.toString(number);
    }
  }

  /** A name such as {@code hdmi1}, or a code that has none, such as {@code 0x0f}. */
  record Name(String text) implements Value {
    @Override
    public String toString() {
      return text;
    }
  }
}
