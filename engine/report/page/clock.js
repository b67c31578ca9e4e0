// Times on the plant's clock. A time is seconds since 1970 in a dated plant, and the plant's own number otherwise.

const HOUR = 3600;
const DAY = 24 * HOUR;
const MONTH = 30.4375 * DAY;
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const TICK_STEPS = [
  ...[1, 5, 15, 60, 300, 900, 1800],
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14].map((days) => days * DAY),
  ...[1, 3, 6, 12, 60, 120, 600, 1200, 12000].map((months) => months * MONTH),
];

function multiples(step, from, to, origin = 0) {
  const first = Math.ceil((from - origin) / step);
  const length = Math.max(0, Math.floor((to - origin) / step) - first + 1);
  return Array.from({ length }, (_, index) => origin + (first + index) * step);
}

class NumericClock {
  shortest = 1e-4;
  moment = number;
  date = number;
  span = number;
  work = number;
  within = number;
  day = () => 0;

  // Round values between two times, at least `least` apart.
  ticks(from, to, least) {
    const room = least * Math.max(1, number(Math.round(Math.max(-from, to))).length / 6);
    const power = 10 ** Math.floor(Math.log10(room));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= room);
    return multiples(step, from, to).map((at) => ({ at, label: number(at) }));
  }
}

class DatedClock {
  shortest = 60;

  // `offsets` are the plant's [since, seconds ahead of UTC], in order. The browser's own zone is never asked.
  constructor(offsets) {
    this.offsets = offsets;
  }

  offset(time) {
    return (this.offsets.findLast(([since]) => since <= time) ?? this.offsets[0])[1];
  }

  parts(time) {
    const wall = new Date(Math.round(time + this.offset(time)) * 1000);
    const [hour, minute, second] = wall.toISOString().slice(-13, -5).split(":");
    const [day, month, year] = [wall.getUTCDate(), MONTHS[wall.getUTCMonth()], wall.getUTCFullYear()];
    return { weekday: WEEKDAYS[wall.getUTCDay()], day, month, year, time: `${hour}:${minute}`, second };
  }

  date(time, withYear = false) {
    const { weekday, day, month, year } = this.parts(time);
    return `${weekday} ${day} ${month}${withYear ? ` ${year}` : ""}`;
  }

  moment(time) {
    return `${this.date(time, true)}, ${this.parts(time).time}`;
  }

  // The time of day, as seen from this day. A time on another day has its weekday too, or if that is far off, its date.
  within(time, day) {
    const parts = this.parts(time);
    if (this.day(time) === day) return parts.time;
    return Math.abs(time - day) < 6 * DAY ? `${parts.weekday} ${parts.time}` : `${parts.day} ${parts.month} ${parts.time}`;
  }

  // The midnight at which the day of this time starts.
  day(time) {
    return this.fromWall(Math.floor((time + this.offset(time)) / DAY) * DAY);
  }

  // Such as 2027-01-04, as a date field holds it.
  isoDate(time) {
    return new Date((time + this.offset(time)) * 1000).toISOString().slice(0, 10);
  }

  dayNamed(isoDate) {
    return this.fromWall(Date.parse(isoDate) / 1000);
  }

  fromWall(wall) {
    return wall - this.offset(wall - this.offset(wall));
  }

  // Clock time as a person says it: 40 d, 2 d 3 h, 17 h or 6 h 53 min.
  span(seconds) {
    const hours = Math.round(seconds / HOUR);
    if (seconds < 10 * HOUR) return this.work(seconds);
    if (hours < 24) return `${hours} h`;
    if (seconds >= 10 * DAY) return `${number(Math.round(seconds / DAY))} d`;
    return `${number(Math.floor(hours / 24))} d${hours % 24 ? ` ${hours % 24} h` : ""}`;
  }

  // Working time, which has no days: a working day is not 24 hours.
  work(seconds) {
    const minutes = Math.round(seconds / 60);
    if (seconds > 0 && seconds < 60) return `${Math.ceil(seconds)} s`;
    if (minutes < 60) return `${minutes} min`;
    return `${number(Math.floor(minutes / 60))} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
  }

  // Round times between two times, at least `least` apart. Each has a label, and the day, month or year it is in.
  ticks(from, to, least) {
    const step = TICK_STEPS.find((each) => each >= least) ?? TICK_STEPS.at(-1);
    return this.roundTimes(from, to, step).map((at) => {
      const { weekday, day, month, year, time, second } = this.parts(at);
      if (step < DAY) return { at, label: step < 60 ? `${time}:${second}` : time, group: this.date(at, true) };
      if (step < MONTH) return { at, label: `${weekday} ${day}`, group: `${month} ${year}` };
      return step < 12 * MONTH ? { at, label: month, group: `${year}` } : { at, label: `${year}` };
    });
  }

  roundTimes(from, to, step) {
    if (step <= HOUR) return multiples(step, from, to, -this.offset(from)); // so a repeated hour shows twice
    const firstMonday = 4 * DAY;
    const walls = step < MONTH
      ? multiples(step, from - DAY, to + DAY, firstMonday)
      : multiples(Math.round(step / MONTH), from / MONTH - 1, to / MONTH + 1).map((month) => Date.UTC(1970, month) / 1000);
    return walls.map((wall) => this.fromWall(wall)).filter((at) => at >= from && at <= to);
  }
}
