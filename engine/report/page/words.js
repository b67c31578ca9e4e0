// Numbers and counts as a planner reads them, whatever the browser's locale.

const DECIMALS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });

const number = (value) => DECIMALS.format(value).replace(/^-0$/, "0").replace("-", "−");
const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
const inUnit = (amount, unit) => (unit ? `${number(amount)} ${unit}` : number(amount));
const percent = (share) => (share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`);
const chance = (share) => `${Math.floor(100 * share + 1e-9)}%`; // Rounded down, so that 100% means every run.
const capital = (text) => text[0].toUpperCase() + text.slice(1);
