// Runs one row, and hands its comparisons to main.js.
const { default: measure } = await import(`../rows/${process.argv[2]}.js`);
process.send(await measure(), () => process.disconnect());
