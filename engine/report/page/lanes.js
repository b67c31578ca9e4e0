// The rows of the Gantt chart: one for each unit of an open element, and one for all the units of a folded one.

const ROOMY_LANES = 32; // With more rows than this, every element starts folded.
const MOST_TRACKS = 300; // An element that would need more rows than this stays folded.
const FEW_TRACKS = 6;

// An element's jobs by unit. An unlimited element has no units, and what is held of a resource has no unit of its own,
// so these get as many tracks as keep their jobs apart.
function tracksOf({ jobs }, element) {
  if (!element.jobs.length) return [[]];
  const tracks = Array.from({ length: Math.min(element.units, MOST_TRACKS + 1) }, () => []);
  const anyTrack = element.unlimited || element.isResource;
  const byStart = anyTrack || element.hasStays ? element.jobs.toSorted((a, b) => jobs.from[a] - jobs.from[b]) : element.jobs;
  const inOneLoad = (a, b) => jobs.loads.has(a) && jobs.loads.get(a).load === jobs.loads.get(b)?.load;
  for (const job of byStart) {
    const isFree = (track) => !track.length || jobs.finish[track.at(-1)] <= jobs.from[job] + 1e-7 || inOneLoad(job, track.at(-1));
    const free = anyTrack ? tracks.findIndex(isFree) : jobs.unit[job] - 1;
    const index = Math.min(free < 0 ? tracks.length : free, MOST_TRACKS);
    while (tracks.length <= index) tracks.push([]);
    tracks[index].push(job);
  }
  return tracks;
}

function prepareLanes(plan) {
  for (const element of plan.elements) {
    element.tracks = tracksOf(plan, element);
    element.open = element.tracks.length <= (element.unlimited ? FEW_TRACKS : MOST_TRACKS);
  }
  const lanes = plan.elements.reduce((sum, { open, tracks }) => sum + (open ? tracks.length : 1), 0);
  if (lanes > ROOMY_LANES) for (const element of plan.elements) element.open = element.tracks.length === 1;
}

function lanesOf(elements, onToggle) {
  const total = elements.reduce((sum, { open, tracks }) => sum + (open ? tracks.length : 1), 0);
  const height = total <= 24 ? 28 : total <= 40 ? 22 : 18;
  return elements.flatMap((element) => {
    const { id, open, tracks, units, unlimited } = element;
    const canToggle = tracks.length > 1 && tracks.length <= MOST_TRACKS;
    const head = { label: id, first: true, open, onToggle: canToggle ? () => onToggle(element) : undefined };
    if (!open) {
      const note = unlimited ? count(element.jobs.length, "job") : count(units, "unit");
      return [{ ...head, element, height, note, jobs: element.jobs, folded: true }];
    }
    const note = (index) => (!element.jobs.length ? "no jobs" : unlimited || units === 1 ? "" : `${index + 1}`);
    return tracks.map((jobs, index) => ({ ...(index ? {} : head), element, height, jobs, note: note(index) }));
  });
}
