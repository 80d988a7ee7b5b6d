import { CHECKSUMS } from '../detect/checksums.js';
import type { Detector } from '../detect/detector.js';
import { fold } from '../detect/fold.js';
import type { Match } from '../detect/match.js';
import type { Random } from '../patterns/samples.js';
import { expandTemplate } from '../rules/template.js';
import type { CheckedRule } from './checked-rule.js';

/** The surroundings in which `rules check` tries each example. */
type Surround = (text: string, name: string) => string;

/** For any example, even one that has lines and quotes of its own. */
const ANY_TEXT: Record<string, Surround> = {
  'a file of its own': (text) => text,
  'the middle of a file': (text) => `first line\n\n${text}\n\nlast line\n`,
  'a file with CRLF': (text) => `first line\n\n${text}\n\nlast line\n`.replaceAll('\n', '\r\n'),
  'a file that is not ASCII': (text) => `naïve 日本語 🔑\n\n${text}\n`,
};

/** For an example that is one token. `name` is what the token is assigned to. */
const ONE_TOKEN: Record<string, Surround> = {
  env: (token, name) => `${name.toUpperCase()}=${token}\n`,
  shell: (token, name) => `export ${name.toUpperCase()}="${token}"\n`,
  'a command line': (token, name) => `deploy --${name} ${token} --verbose\n`,
  Dockerfile: (token, name) => `ENV ${name.toUpperCase()} ${token}\n`,
  YAML: (token, name) => `service:\n  ${name}: ${token}\n  retries: 3\n`,
  JSON: (token, name) => `{"${name}":"${token}","retries":3}`,
  TOML: (token, name) => `[service]\n${name} = '${token}'\n`,
  INI: (token, name) => `[service]\r\n${name} = ${token}\r\n`,
  XML: (token, name) => `<${name}>${token}</${name}>\n`,
  'an XML attribute': (token, name) => `<add key="${name}" value="${token}" />\n`,
  Python: (token, name) => `client = Client(${name}='${token}')\n`,
  JavaScript: (token, name) => `const ${name} = \`${token}\`;\n`,
  Go: (token, name) => `\t${name} := "${token}"\n`,
  Java: (token, name) => `private static final String ${name} = "${token}";\n`,
  PHP: (token, name) => `'${name}' => '${token}',\n`,
  Markdown: (token, name) => `Set **${name}** to \`${token}\`.\n`,
  'a comment': (token, name) => `// clé ${name}: ${token} (staging)\n`,
};

const IS_ONE_TOKEN = /^[^\s"'`<>]+$/;

interface TrialResult {
  match?: Match;
  /** Why the rule does not report the text. */
  miss?: string;
}

/** Tries a rule's examples and near misses on the real detector. Problems name an example by number, never by text. */
export class ExampleCheck {
  trials = 0;

  constructor(
    private readonly subject: CheckedRule,
    private readonly detector: Detector,
    private readonly random: Random,
  ) {}

  problems(): string[] {
    const { examples, nearMisses } = this.subject;
    const numbered = (label: string, texts: string[], check: (text: string) => string | undefined): string[] =>
      texts.flatMap((text, index) => {
        const problem = check(this.subject.written ? expandTemplate(text, this.random) : text);
        return problem ? `${label} ${index + 1} ${problem}` : [];
      });
    return [
      ...numbered('example', examples, (text) => this.example(text)),
      ...numbered('near miss', nearMisses, (text) => this.nearMiss(text)),
    ];
  }

  private example(made: string): string | undefined {
    const { written, exactValues } = this.subject;
    const valueIn = (text: string): string | undefined => this.outcome(this.placings(text)[0][1]).match?.value;
    const unsealed = written?.checksum && valueIn(made);
    const text = unsealed ? made.replace(unsealed, () => CHECKSUMS[written.checksum ?? ''].seal(unsealed)) : made;
    const value = valueIn(text);
    const misses = new Map<string, string[]>();
    const placings = this.placings(text);
    for (const [place, placed] of placings) {
      const { match, miss } = this.outcome(placed);
      let problem = miss;
      if (match && exactValues && !sameText(match.value, value)) problem ??= 'gives another value';
      if (unsealed && match?.verdict.confidence !== written.confidence) problem ??= 'fails its checksum';
      if (problem) misses.set(problem, [...(misses.get(problem) ?? []), place]);
    }
    const told = [...misses].map(([miss, places]) => miss + where(places, placings.length));
    return told.join('; ') || undefined;
  }

  private nearMiss(text: string): string | undefined {
    const placings = this.placings(text);
    const places = placings.filter(([, placed]) => !this.outcome(placed).miss).map(([place]) => place);
    return places.length > 0 ? `is reported${where(places, placings.length)}` : undefined;
  }

  private placings(text: string): [place: string, placed: string][] {
    const { written } = this.subject;
    const names = written?.near;
    const inEach = (syntaxes: Record<string, Surround>, content: string): [string, string][] =>
      Object.entries(syntaxes).map(([place, surround]) => [place, surround(content, names?.[0] ?? 'item')]);
    // Another scanner's example comes with the context that it needs, and may lean on the start or end of the text.
    if (!written) return [['a file of its own', text]];
    return [
      ...inEach(ANY_TEXT, names ? `${names[0]} = ${text}` : text),
      ...(IS_ONE_TOKEN.test(text) ? inEach(ONE_TOKEN, text) : []),
      ...(names?.slice(1).map((name): [string, string] => [`a line with ${name}`, `${name} = ${text}`]) ?? []),
    ];
  }

  private outcome(text: string): TrialResult {
    this.trials++;
    const { ids, folds } = this.subject;
    const matches = this.detector.scan(Buffer.from(text));
    const own = matches.filter(({ verdict }) => ids.includes(verdict.ruleId));
    const shown = own.filter(({ verdict }) => !verdict.hiddenBy);
    if (own.length === 0) return { miss: 'is not found' };
    if (shown.length === 0) return { match: own[0], miss: `is hidden by the filter ${own[0].verdict.hiddenBy}` };
    const standing = folds ? fold(matches) : matches;
    const match = shown.find((each) => standing.includes(each));
    if (match) return { match };
    const rival = standing.find(({ start, end }) => start < shown[0].end && shown[0].start < end);
    return { match: shown[0], miss: `is reported as ${rival?.verdict.ruleId}` };
  }
}

function sameText(one: string, other: string | undefined): boolean {
  return one.replaceAll('\r', '') === other?.replaceAll('\r', '');
}

function where(places: string[], all: number): string {
  return places.length === all ? '' : ` in ${places.join(', ')}`;
}
