import { loadSchema } from "querent/schema";

/** A `Q` that checks against this SDL. */
export const qFor = (sdl): any => loadSchema(sdl);
