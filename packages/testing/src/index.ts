export { fakeServer, type FakeServer } from "./fake-server";
export type { FakeData } from "./types";
