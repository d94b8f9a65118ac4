package dev.ctouchfleet.protocol;

import java.util.Optional;

/** Which setting each key is meant to change. One key has one name on every model. */
final class KeyEffects {
  private KeyEffects() {}

  static Optional<Setting> of(Value key, Model model) {
    Value name = model.keys().named(key);
    Control inputs = model.controls().get(Setting.INPUT);
    boolean selectsInput =
        inputs != null && !Control.isRaw(name.toString()) && inputs.code(name).isPresent();
    return Optional.ofNullable(
        switch (name.toString()) {
          case "power" -> Setting.POWER;
          case "volume-up", "volume-down" -> Setting.VOLUME;
          case "mute", "mute-on", "mute-off" -> Setting.MUTE;
          case "freeze" -> Setting.FREEZE;
          case "backlight" -> Setting.BACKLIGHT;
          case "picture-mode" -> Setting.PICTURE_MODE;
          case "sound-mode" -> Setting.SOUND_MODE;
          case "input", "home", "hdmi4", "ez-box" -> Setting.INPUT;
          default -> selectsInput ? Setting.INPUT : null;
        });
  }
}
