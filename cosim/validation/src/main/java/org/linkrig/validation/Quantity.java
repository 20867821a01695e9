package org.linkrig.validation;

/** A channel's value or one of its time derivatives. */
public enum Quantity {
  POSITION("", ""),
  RATE(".rate", "/s"),
  ACCELERATION(".accel", "/s2");

  private final String nameSuffix;
  private final String unitSuffix;

  Quantity(String nameSuffix, String unitSuffix) {
    this.nameSuffix = nameSuffix;
    this.unitSuffix = unitSuffix;
  }

  String nameOf(String channel) {
    return channel + nameSuffix;
  }

  String unitOf(String channelUnit) {
    return channelUnit + unitSuffix;
  }
}
