// Most users type the manual's commands into Windows PowerShell 5.1.
import { expect, test } from 'vitest';
import { blocksOf, PAGES, spansOf } from './pages.js';

const NOT_IN_POWERSHELL = {
  '&& or ||': /&&|\|\|/,
  'a line continued with a backslash': /\\$/,
  'a variable': /^export |^\w+=|\$\w/,
  'input from a file': /(^|\s)<\s/,
  '/dev/null': /\/dev\/null/,
  'appending, which puts UTF-16 into the file': />>/,
  'several sources or paths': /^(cp (-r )?[^-]\S* \S+ \S|(ls|cat|rm|mkdir) [^-]\S* \S)|^(rm|ls|mkdir) -\w/,
  'a program that Windows lacks':
    /^(sudo|head|tail|grep|sed|touch|source|chmod|which)\s|\| *(head|tail|grep|less|sed)\b/,
};

function faultsIn(command) {
  const bare = command
    .replace(/"[^"]*"|'[^']*'/g, 'quoted')
    .replace(/(^|\s)#.*/, '')
    .trim();
  return [
    ...Object.keys(NOT_IN_POWERSHELL).filter((fault) => NOT_IN_POWERSHELL[fault].test(bare)),
    ...(/[{}(),;]|\s@/.test(bare) ? ['a character that needs quotes'] : []),
    ...(/'[^']*"[^']*'|\\"/.test(command.replace(/\s#.*/, '')) ? ['quotes within quotes, which it drops'] : []),
  ];
}

test.each([
  'a && b',
  'cp -r a b c',
  'A=1 scatterflow run',
  'scatterflow run --set x=[1,2]',
  `a --set 'b="c"'`,
  'a \\',
  'echo a >> b',
])('%s would be found', (command) => expect(faultsIn(command)).toHaveLength(1));

test('every command works in PowerShell, unless its block starts with "# On Linux" or "#!"', () => {
  const faults = PAGES.flatMap((page) => {
    const blocks = blocksOf(page).filter(
      ({ language, code }) => ['sh', 'bash'].includes(language) && !/^(# On Linux|#!)/.test(code),
    );
    const commands = [
      ...blocks.flatMap(({ code }) => code.split('\n')),
      ...spansOf(page).filter((span) => /^(npm|npx|scatterflow) /.test(span)),
    ];
    return commands.flatMap((command) => faultsIn(command).map((fault) => `${page}: ${command}: ${fault}`));
  });
  expect(faults).toEqual([]);
});
