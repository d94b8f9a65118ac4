package dev.ctouchfleet.protocol;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Public only so that another package or module of ctouch-fleet can reach it. Any release may
 * change or remove it. On a package or a type, this goes for everything inside.
 */
@Documented
@Target({
  ElementType.PACKAGE,
  ElementType.TYPE,
  ElementType.CONSTRUCTOR,
  ElementType.METHOD,
  ElementType.FIELD
})
public @interface Internal {}
