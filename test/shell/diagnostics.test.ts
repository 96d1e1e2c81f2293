import { expect, test } from 'vitest';
import * as catalogue from '../../src/compiler/diagnostics/catalogue/shell.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { compile } from './compile.ts';

const OPTIONS = { errexit: false, variables: ['root', 'app_dir', 'HOME', 'PORT', 'level'], env: ['level'] };

test('every message', async () => {
  const found = [
    'rm -rf ${root}/*',
    'cat <<«v»',
    'echo ${APP_«v»}',
    'echo {1..«n»}',
    'echo "«words:v»"',
    'x=«words:v»',
    'echo a\0b',
    `echo ${'$('.repeat(65)}`,
    "sh -c 'echo «v»'",
    'ssh db echo «v»',
    'cd /srv/app; rm -rf cache',
    'pg_dump shop | gzip > shop.gz',
    '. ./settings && echo $root',
    'cd /srv/app',
    'export MODE=live',
    'if true; then echo a',
    'make &&',
    'echo a; fi',
    'cat <<END\na\n  END',
  ].flatMap((command) => compile(command, OPTIONS).diagnostics);
  found.push(...compile('usermod -p ‹$y$j9T$salt› app', OPTIONS).diagnostics);
  found.push(...compile('diff <(a) <(b)', { isPosixOnly: true }).diagnostics);
  found.push(...compile('./serve &', { keepsRunning: true }).diagnostics);
  expect(new Set(found.map(({ code }) => code))).toEqual(new Set(Object.values(catalogue).map(({ code }) => code)));
  await expect(renderDiagnostics(found, { colour: false })).toMatchFileSnapshot('messages.txt');
});

const CASES = {
  E301: [
    'echo $root',
    'echo "${root%/}" ',
    'echo ${root:-/}',
    'echo ${app-dir}',
    'echo `echo $root`',
    'cat <<E\n$root\nE',
    'echo root=1 $root',
  ],
  W320: [
    'eval echo «v»',
    'sudo -u app bash -o pipefail -ec "echo «v»"',
    'docker exec web /bin/sh -c "echo «v»"',
    'find . -exec sh -c "echo «v»" \\;',
    'su - app -c "echo «v»"',
    'trap "rm «v»" EXIT',
    'sudo ssh -p 22 db -t "echo «v»"',
    "ssh db <<'E'\necho «v»\nE",
    'ssh db sudo bash -s <<< «v»',
    'echo «v» | sudo sh',
    'cat <<E | bash\n«v»\nE',
  ],
  W321: ['make; make install', 'cd x && make; echo done', 'test -f a; rm b', 'cd x; if a; then b; fi', '(cd x; rm y)'],
  W322: ['curl -f url | sh', 'cat dump | psql', 'make | tee log', 'set -e; dump | gzip > f'],
  W326: [
    'usermod -p ‹$2b$10$N9qo› app',
    'echo "‹$argon2id›"',
    'login ‹pa$$w0rd›',
    'login --with=‹Pa$SWORD›',
    'curl ‹https://a.example/?b=1&c=2›',
    'curl https://a.example/‹?b=1&c=2›',
    'pip install flask‹>=2›',
    'echo ‹a;echo›',
    'paint ‹#ff0000›',
    'post ‹{"a": 1}›',
    'post "‹{"a": 1}›"',
    "psql -c '‹select 'a'›'",
    'net use ‹CORP\\ana›',
    'cat <<E\n‹$6$salt$rest›\nE',
  ],
  W324: ['cd «v»', 'export A=$(date)'],
  '': [
    'cd x && make',
    'export -p',
    'ls ‹-a -l› ‹$HOME/app› ‹${DIR:-/srv}› ‹$(date +%F)› ‹2>&1› ‹>/dev/null›',
    'git commit ‹-m \'a&b $c\'› ‹--author "A B"› ‹a\\&b›',
    "usermod -p '‹$6$salt$rest›' app",
    'curl "‹https://a.example/?b=1&c=2›"',
    "cat <<'E'\n‹$6$salt$rest›\nE",
    'cat <<E\n‹{"a": "b&c"}›\nE',
    'for f in a; do echo ‹$f.bak›; done',
    '‹true&&make›',
    'make ‹&& make install›',
    'if «raw:v» echo a; fi',
    'echo $(cd x)',
    'echo $HOME ${PORT:-80} $level $other $rooted \\$root # $root',
    "awk '{print $root}' <<'E'\n$root\nE",
    'root=/x && echo $root',
    'for root in a b; do echo $root; done',
    'while IFS= read -r a root; do echo $root; done',
    'f() { local root; echo $root; }',
    'export root=1; echo $root',
    'echo ${root:=x} $root',
    'for ((root = 0; root < 2; root++)); do echo $root; done',
    'printf -v root x; echo $root',
    'sh -c \'echo "$1"\' sh «v»',
    'bash deploy.sh -c «v»',
    'ssh -i «v» «v» uptime',
    'ssh db "cat $(printf %q «v»)"',
    'eval «raw:v»',
    'echo sh -c «v»',
    'ssh db "cat > f" <<E\n«v»\nE',
    'echo «v» | sh script.sh',
    'trap cleanup «v»',
    'echo a; echo b',
    'echo x | grep x',
    'echo x | sudo tee f',
    'ps aux | sort | head; df -h; ls',
    'systemctl status app | grep -q running',
    'x=1; export x; make',
    'rm x || true; make',
    'rm x; true',
    'make; echo $?',
    'set -e; cd x; rm y',
    'set -o pipefail; dump | gzip > f',
    'if test -f a; then rm a; else touch a; fi',
    'until curl x | jq .; do sleep 1; done',
    'case $1 in a) start;; b) stop;; esac',
    'server & wait',
    'make;',
    'cd x; rm y\necho several lines',
  ],
};

test.each(Object.entries(CASES))('commands that give %j', (code, commands) => {
  const found = commands.map((command) => [command, compile(command, OPTIONS).codes]);
  expect(found.filter(([, codes]) => codes !== code)).toEqual([]);
});

test('errexit hides nothing', () => {
  expect(compile('cd x; dump | gzip > f', { errexit: true }).codes).toBe('');
});
