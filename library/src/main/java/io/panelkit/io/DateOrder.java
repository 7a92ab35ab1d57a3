package io.panelkit.io;

/** How to read a date such as 03/04/2020. */
public enum DateOrder {
  /** As the column's own values decide. */
  UNSTATED,
  DAY_FIRST,
  MONTH_FIRST
}
