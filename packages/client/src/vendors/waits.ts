// The three forms of RFC 9110, section 5.6.7. `Date.parse` alone would take "1.5" for a date.
const ZONED_DATE = /^[A-Za-z]{3,9}, \d\d[ -][A-Za-z]{3}[ -]\d{2,4} \d\d:\d\d:\d\d GMT$/;
const ASCTIME_DATE = /^[A-Za-z]{3} [A-Za-z]{3} [ \d]?\d \d\d:\d\d:\d\d \d{4}$/;

function parseDate(text: string): number {
  if (ASCTIME_DATE.test(text)) return Date.parse(`${text} GMT`);
  return ZONED_DATE.test(text) ? Date.parse(text) : NaN;
}

/** The time until a moment on the server's clock, which may be off from ours. */
function until(moment: number, headers: Headers): number | undefined {
  const theirs = parseDate(headers.get("date") ?? "");
  // Their clock is only known to the second, so a small difference means nothing.
  const now = Math.abs(theirs - Date.now()) > 2000 ? theirs : Date.now();
  return Number.isNaN(moment) ? undefined : Math.max(0, moment - now);
}

export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after") ?? "";
  return /^\d+$/.test(value) ? Number(value) * 1000 : until(parseDate(value), headers);
}

/** The time until the moment in a header, which counts units of `unitMs` since 1970. */
export function untilEpoch(headers: Headers, name: string, unitMs: number): number | undefined {
  const value = headers.get(name) ?? "";
  return /^\d+$/.test(value) ? until(Number(value) * unitMs, headers) : undefined;
}
