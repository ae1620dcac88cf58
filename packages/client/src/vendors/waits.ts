/** No quota is known to last longer, so a later reset is taken for a mistake. */
export const MAX_RESET_MS = 24 * 60 * 60 * 1000;

const NUMBER = /^\d+(?:\.\d+)?$/;

/** HTTP's dates are in GMT, though one form does not say so. `Date.parse` alone would take "1.5" for a date. */
const parseDate = (text: string): number =>
  text.includes(":") ? Date.parse(text.replace(/:\d\d \d{4}$/, "$& GMT")) : NaN;

/** The time until a moment on the server's clock, which may be off from ours. */
function until(moment: number, headers: Headers): number | undefined {
  const theirs = parseDate(headers.get("date") ?? "");
  // Their clock is only known to the second, so a small difference means nothing.
  const now = Math.abs(theirs - Date.now()) > 2000 ? theirs : Date.now();
  return Number.isNaN(moment) ? undefined : Math.max(0, moment - now);
}

/** Servers send epoch milliseconds, epoch seconds or seconds from now. Since 2001 their sizes differ. */
function numberToMs(value: number, headers: Headers): number | undefined {
  if (value >= 1e12) return until(value, headers);
  return value >= 1e9 ? until(value * 1000, headers) : Math.ceil(value * 1000);
}

export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after") ?? "";
  return NUMBER.test(value) ? numberToMs(Number(value), headers) : until(parseDate(value), headers);
}

/** The time until the reset that a header names. */
export function resetMs(headers: Headers, name: string): number | undefined {
  const value = headers.get(name) ?? "";
  const ms = NUMBER.test(value) ? numberToMs(Number(value), headers) : undefined;
  return ms !== undefined && ms <= MAX_RESET_MS ? ms : undefined;
}
