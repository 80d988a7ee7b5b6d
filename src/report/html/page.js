// Runs in the report. Only a page of rows exists at a time, and a row's details are built when it is opened.
const PAGE = 100;
const MAX_RULE_BARS = 6;
const MAX_WEEKS = 26;
const MAX_TICKS = 6;
const SHORT_SIGNATURE = 8;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const LABELS = {
  live: 'confirmed to work',
  high: 'high confidence',
  medium: 'medium confidence',
  low: 'low confidence',
  rejected: 'no longer accepted',
  filtered: 'hidden as noise',
};
const SEVERITIES = ['live', 'high', 'medium', 'low', 'rejected', 'filtered'];

const byId = (id) => document.getElementById(id);
const number = (count) => count.toLocaleString('en-US');
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

function sized(bar, side, share, title) {
  bar.style[side] = `${share * 100}%`;
  bar.title = title;
  return bar;
}

function tally(items, keyOf) {
  const counts = new Map();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return counts;
}

const { scan, places } = JSON.parse(byId('data').textContent);
const secrets = [];
for (const place of places) {
  if (place.secret) secrets.push({ ...place.secret, places: [] });
  place.owner = secrets.at(-1);
  place.owner.places.push(place);
  if (place.present !== undefined) place.owner.present ||= place.present;
}
const real = secrets.filter((secret) => secret.severity !== 'filtered');
const findings = real.flatMap((secret) => secret.places);
let matching = [];

function showHeader() {
  const clear = scan.complete && real.length === 0;
  const found = `${counted(real.length, 'secret')} found`;
  const none = scan.unread ? `No secrets detected, but ${scan.unread}` : 'No secrets detected';
  const headline = clear ? none : scan.complete ? found : `Incomplete scan: ${found} so far`;
  document.title = `${headline} · ${scan.target}`;
  byId('headline').textContent = headline;
  byId('headline').classList.toggle('clear', clear && !scan.unread);
  byId('about').textContent = `${scan.target} · ${scan.time} · tartufo-ts ${scan.version}`;
  byId('problems').hidden = scan.problems.length === 0;
  byId('problems').append(...scan.problems.map((line) => element('p', '', line)));
  byId('notes').append(...scan.notes.map((line) => element('p', '', line)));
}

function showTotals() {
  const counts = tally(secrets, (secret) => secret.severity);
  const severities = SEVERITIES.filter((severity) => counts.has(severity));
  const tile = (tint, count, label) =>
    element('div', `card ${tint}`, element('strong', '', number(count)), element('span', 'quiet', label));
  const totals = byId('totals');
  totals.append(...severities.map((severity) => tile(severity, counts.get(severity), LABELS[severity])));
  if (real.some((secret) => secret.present !== undefined))
    totals.append(tile('plain', real.filter((secret) => secret.present).length, 'still present'));
  else byId('presence').hidden = true;
  totals.append(tile('plain', findings.length, findings.length === 1 ? 'finding' : 'findings in all'));
  byId('severity').append(...severities.map((severity) => new Option(LABELS[severity], severity)));
  byId('rule').append(
    ...[...new Set(secrets.map((secret) => secret.rule))].sort().map((rule) => new Option(rule, rule)),
  );
}

function showRules() {
  const rules = [...tally(findings, (place) => place.owner.rule)].sort((a, b) => b[1] - a[1]);
  const rest = rules.length > MAX_RULE_BARS + 1 ? rules.splice(MAX_RULE_BARS) : [];
  if (rest.length > 0) rules.push([counted(rest.length, 'other rule'), rest.reduce((sum, rule) => sum + rule[1], 0)]);
  const most = Math.max(...rules.map(([, count]) => count));
  for (const [rule, count] of rules) {
    const tint = real.findLast((secret) => secret.rule === rule && secret.severity !== 'rejected')?.severity ?? '';
    const bar = sized(element('div', `bar ${tint}`), 'width', count / most, rule);
    byId('by-rule').append(element('span', '', rule), bar, element('span', 'quiet', number(count)));
  }
}

function showTimeline() {
  const monthOf = ({ date }) => Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7)) - 1;
  const dated = findings.filter((place) => place.date);
  byId('time-card').hidden = dated.length === 0;
  if (dated.length === 0) return;
  const months = [...tally(dated, monthOf).keys()];
  const byYear = Math.max(...months) - Math.min(...months) > 60;
  const counts = tally(dated, (place) => (byYear ? Math.floor(monthOf(place) / 12) : monthOf(place)));
  const nameOf = (step) => (byYear ? `${step}` : `${MONTHS[step % 12]} ${Math.floor(step / 12)}`);
  const last = Math.max(...counts.keys());
  const first = Math.min(...counts.keys(), byYear ? last : last - 11);
  const most = Math.max(...counts.values());
  const every = Math.ceil((last - first + 1) / MAX_TICKS);
  for (let step = first; step <= last; step++) {
    const count = counts.get(step) ?? 0;
    const title = `${nameOf(step)}: ${counted(count, 'finding')}`;
    const bar = element('div', '', count === most && element('span', 'quiet', number(count)));
    byId('over-time').append(sized(bar, 'height', count && Math.max(count / most, 0.02), title));
    byId('time-axis').append(element('span', '', (last - step) % every === 0 && element('time', '', nameOf(step))));
  }
  byId('time-title').textContent = `Findings per ${byYear ? 'year' : 'month'}`;
  byId('time-label').textContent = `${byYear ? 'Year' : 'Month'} in which they were added`;
}

function showWeeks() {
  const weeks = scan.weeks.slice(-MAX_WEEKS).reverse();
  const most = Math.max(...weeks.flatMap((week) => [week.new, week.fixed]));
  const cells = (count, tint) => [
    element('td', '', number(count)),
    element('td', 'gauge', count > 0 && sized(element('div', `bar ${tint}`), 'width', count / most, number(count))),
  ];
  for (const { week, new: found, fixed, median_days_to_fix: days } of weeks) {
    const row = [
      element('td', '', week),
      ...cells(found, 'high'),
      ...cells(fixed, 'low'),
      element('td', '', `${days ?? '–'}`),
    ];
    byId('by-week').append(element('tr', '', ...row));
  }
  byId('weeks').hidden = weeks.length === 0;
}

function placeView({ place, link, line, presence, date, origin, reading }) {
  const name = link ? Object.assign(element('a', '', place), { href: link, target: '_blank' }) : place;
  const source = element('code', 'source', line[0], element('mark', '', line[1]), line[2]);
  const facts = [presence, reading, date, origin].filter(Boolean).join(' · ');
  return element('div', 'place', element('p', '', element('code', '', name)), source, element('p', 'quiet', facts));
}

function allowView(secret) {
  const signatures = [...new Set(secret.places.map((place) => place.signature))];
  const words = scan.shortSignatures ? signatures.map((signature) => signature.slice(0, SHORT_SIGNATURE)) : signatures;
  const command = `tartufo allow ${words.join(' ')} --reason "…"`;
  const text = element('code', 'source', command);
  const button = element('button', 'copy', 'Copy allow command');
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(command);
      button.textContent = 'Copied';
    } catch {
      getSelection().selectAllChildren(text);
      button.textContent = 'Selected: press Ctrl+C';
    }
  });
  return element(
    'div',
    '',
    element('p', 'quiet', 'If it is harmless, a developer can accept it:'),
    element('div', 'next', text, button),
  );
}

function placesView(all) {
  const view = element('div', 'places', ...all.slice(0, PAGE).map(placeView));
  if (all.length <= PAGE) return view;
  const more = element('button', '', `Show more of the other ${counted(all.length - PAGE, 'place')}`);
  more.addEventListener('click', () => more.replaceWith(placesView(all.slice(PAGE))));
  view.append(more);
  return view;
}

function rowView(secret) {
  const [{ place, date }] = secret.places;
  const summary = element(
    'summary',
    '',
    Object.assign(element('span', 'badge', secret.severity), { title: LABELS[secret.severity] }),
    element('b', '', secret.rule),
    element('code', '', secret.value),
    Object.assign(element('code', '', place), { title: place }),
    element('span', 'quiet', counted(secret.places.length, 'place')),
    element('span', 'quiet', date),
  );
  const row = element('details', secret.severity, summary);
  const fill = () => {
    const advice = element('p', '', secret.advice, secret.verdict && ` Verified: ${secret.verdict}.`);
    const allow = secret.severity !== 'filtered' && allowView(secret);
    const { where, link } = secret.rotation ?? {};
    const rotation =
      where &&
      element('p', '', `${where} `, link && Object.assign(element('a', '', link), { href: link, target: '_blank' }));
    row.append(element('div', 'detail', advice, rotation, placesView(secret.places), allow));
  };
  row.addEventListener('toggle', fill, { once: true });
  return row;
}

function searchText(secret) {
  const about = secret.places.map(({ place, origin, date, signature }) => [place, origin, date, signature].join(' '));
  secret.text = [secret.rule, secret.value, about].join(' ').toLowerCase();
  return secret.text;
}

function showMore() {
  const rows = byId('rows');
  rows.append(...matching.slice(rows.childElementCount, rows.childElementCount + PAGE).map(rowView));
  byId('shown').textContent =
    matching.length > 0 ? `Showing ${number(rows.childElementCount)} of ${number(matching.length)}` : 'Nothing matches';
  byId('more').hidden = rows.childElementCount === matching.length;
}

function applyFilters() {
  const [search, severity, rule, presence] = ['search', 'severity', 'rule', 'presence'].map((id) => byId(id).value);
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  matching = secrets.filter(
    (secret) =>
      (!severity || secret.severity === severity) &&
      (!rule || secret.rule === rule) &&
      (!presence || String(secret.present) === presence) &&
      words.every((word) => (secret.text ?? searchText(secret)).includes(word)),
  );
  byId('rows').replaceChildren();
  showMore();
}

showHeader();
showWeeks();
if (secrets.length > 0) {
  showTotals();
  showRules();
  showTimeline();
  applyFilters();
  byId('filters').addEventListener('input', applyFilters);
  byId('more').addEventListener('click', showMore);
  byId('results').hidden = false;
}
