// What each gives in CPython 3.11 and in Jinja 3.1.6.

export const DATA = {
  n: 7,
  price: 1.5,
  name: 'ada king',
  empty: '',
  on: true,
  nothing: null,
  nums: [3, 1, 2],
  users: [
    { name: 'bo', age: 30 },
    { name: 'Al', age: 4 },
    { name: 'Cy', age: 30 },
  ],
  ports: { web: 80, db: 5432 },
};

export const PYTHON = [
  [
    "[int(' -0x_Ff ', 16), int('0b1', 16), int('0o17', 0), int('z', 36), int('f' * 16, 16)]",
    '[-255, 177, 15, 35, 18446744073709551615]',
  ],
  [
    "[name.find('a', -7), name.find('a', n - 13), str(Path('a') / 'b' / Path.cwd() / 'c') == str(Path.cwd() / 'c')]",
    '[2, 2, True]',
  ],
  [
    '[n // 2, -n // 2, n % -3, -n % 3, n / 7, 2 ** 70, 2 ** -1, -2 ** 2, 7.5 // 2, price * 2, 1e16, 1e-5, 0.1 + 0.2]',
    '[3, -4, -2, 2, 1.0, 1180591620717411303424, 0.5, -4, 3.0, 3.0, 1e+16, 1e-05, 0.30000000000000004]',
  ],
  [
    "[round(2.5), round(3.5), round(2.675, 2), round(0.125, 2), round(1250, -2), round(price * 2, 1), abs(-2.0), int('12'), int(-1.9), float('3')]",
    '[2, 4, 2.67, 0.12, 1200, 3.0, 2.0, 12, -1, 3.0]',
  ],
  [
    "[on, nothing, not empty, empty or 'x', name and n, bool('False'), bool([]), bool({}), 1 < n < 5, n == 7.0, n == '7', nothing is None, on + 1]",
    "[True, None, True, 'x', 7, True, False, False, False, True, False, True, 2]",
  ],
  [
    '[name[0], name[-1], name[1:3], name[::-1], nums[-2:], nums[::2], nums[2:0:-1], nums[n - 6], name[:-1][4:]]',
    "['a', 'g', 'da', 'gnik ada', [1, 2], [3, 2], [2, 1], 1, 'kin']",
  ],
  [
    "['a' in name, 2 in nums, 'web' in ports, 80 in ports, 'x' not in name, 'abc' < 'abd', [1, 2] < [1, 10], n in (1, 7)]",
    '[True, True, True, False, True, True, True, True]',
  ],
  [
    "[name.title(), name.capitalize(), name.upper(), '  a b '.split(), 'a,b,c'.split(',', 1), 'a.b.c'.rsplit('.', 1), 'xxaxx'.strip('x'), 'a\\n\\nb\\n'.splitlines()]",
    "['Ada King', 'Ada king', 'ADA KING', ['a', 'b'], ['a', 'b,c'], ['a.b', 'c'], 'a', ['a', '', 'b']]",
  ],
  [
    "[name.replace('a', '$&'), name.replace('a', 'o', 1), name.startswith(('x', 'ad')), name.count('a'), name.find('z'), '-7'.zfill(4), 'ab'.center(5, '*'), 'ab'.ljust(3) + '|', '12'.isdigit(), name.removeprefix('ada ')]",
    "['$&d$& king', 'oda king', True, 2, -1, '-007', '**ab*', 'ab |', True, 'king']",
  ],
  [
    "f'{name!r:>12} {price:.2f} {n:03d} {1234567:,} {0.256:.1%} {n:#x} {12345.678:.3g} {n=} {{x}} {name:{n + 3}}| `$ $\u007bn}'",
    "  'ada king' 1.50 007 1,234,567 25.6% 0x7 1.23e+04 n=7 {x} ada king  | `$ $7",
  ],
  ["'%s is %05.1f%% and %-3d|%r' % (name, price, n, name)", "ada king is 001.5% and 7  |'ada king'"],
  [
    "'{} {who} {0:>3}'.replace('{0:>3}', '') + '{0} {who[name]} {1:.1f}'.format(n, price, who=users[0])",
    '{} {who} 7 bo 1.5',
  ],
  ["[u['name'] for u in users if u['age'] > 5]", "['bo', 'Cy']"],
  ['[a * b for a in nums for b in range(a) if b]', '[3, 6, 2]'],
  ['{k.upper(): v + 1 for k, v in ports.items()}', "{'WEB': 81, 'DB': 5433}"],
  [
    "[sorted(nums, reverse=True), sorted(ports), sorted(users, key=lambda u: -u['age'])[-1]['name'], max(users, key=lambda u: u['age'])['name'], min(nums), max(1, 2.5), sum(x / 2 for x in nums)]",
    "[[3, 2, 1], ['db', 'web'], 'Al', 'bo', 1, 2.5, 3.0]",
  ],
  [
    "[f'{i}{c}' for i, c in enumerate('ab', 1)] + [a + b for a, b in zip('ab', 'xyz')] + list(map(str, nums)) + list(filter(None, [0, 1])) + list(reversed(nums))",
    "['1a', '2b', 'ax', 'by', '3', '1', '2', 1, 2, 1, 3]",
  ],
  [
    "[any(x > 2 for x in nums), all([]), len(name), len(ports), len('é😀'), ports.get('x'), ports.get('x', 1), list(ports.values()), 'ab' * 2, [0] * 2, isinstance(n, int), sorted(set([2, 1, 2]))]",
    "[True, True, 8, 2, 2, None, 1, [80, 5432], 'abab', [0, 0], True, [1, 2]]",
  ],
  ["(n, \"it's\", ports['x'] if 'x' in ports else 0)", '(7, "it\'s", 0)'],
  ["{**ports, 'x': {'y': [None]}, name: 1.0}", "{'web': 80, 'db': 5432, 'x': {'y': [None]}, 'ada king': 1.0}"],
  [
    '[math.floor(price), math.sqrt(16), round(math.pi * price ** 2, 2), math.gcd(12, 18), math.factorial(20), math.log(8, 2)]',
    '[1, 4.0, 7.07, 6, 2432902008176640000, 3.0]',
  ],
  [
    "[str(datetime(2030, 1, 31, 9, 5) + timedelta(days=1, hours=2)), (date(2030, 3, 1) - date(2030, 2, 1)).days, datetime(2030, 1, 31).strftime('%B %d, %Y'), str(timedelta(hours=25)), date(2030, 1, 31).weekday(), datetime.now().year > 2000, datetime(2030, 1, 2).isoformat()]",
    "['2030-02-01 11:05:00', 28, 'January 31, 2030', '1 day, 1:00:00', 3, True, '2030-01-02T00:00:00']",
  ],
  [
    "[str(Path('./a') / 'b.tar.gz'), Path('a/b.txt').suffix, Path('a/b.txt').stem, str(Path('a/b').parent), Path('nowhere').exists(), Path('.').is_dir()]",
    "['a/b.tar.gz', '.txt', 'b', 'a', False, True]",
  ],
];

export const JINJA = [
  [`{{ "a b!'()*~/" | urlencode }}`, 'a%20b%21%27%28%29%2A~/'],
  ["{{ empty | default('x', 1) }}", 'x'],
  [
    "{{ on }} {{ nothing }} {{ nums }} {{ ports }} {{ n / 7 }} {{ n // 2 }} {{ -n % 3 }} {{ n ~ 'x' ~ on }} {{ 'a' if empty }}|{{ nums.0 }} {{ true and none }}",
    "True None [3, 1, 2] {'web': 80, 'db': 5432} 1.0 3 2 7xTrue |3 None",
  ],
  [
    "{{ name | title }} {{ name | upper | replace('A', '_') }} {{ ' a ' | trim }} {{ name | length }} {{ name | reverse }} {{ name | wordcount }} {{ 'a b c d e f g h i j k' | truncate(9) }} {{ '%s-%02d' | format(name, n) }}",
    'Ada King _D_ KING a 8 gnik ada 2 a b c... ada king-07',
  ],
  [
    "{{ '12' | int + 1 }} {{ 'x' | int }} {{ '1.9' | int }} {{ n | float }} {{ 2.567 | round(1) }} {{ 2.1 | round(0, 'ceil') }} {{ -n | abs }} {{ [n // 8, 1] | max }} {{ nums | sum }} {{ nums | first }} {{ nums | last }}",
    '13 0 1 7.0 2.6 3.0 7 1 6 3 2',
  ],
  [
    "{{ users | map(attribute='name') | sort | join(',') }} {{ users | selectattr('age', 'gt', 5) | map(attribute='name') | list }} {{ nums | reject('odd') | list }} {{ users | sum(attribute='age') }} {{ ['a', 'A', 'b'] | unique | list }} {{ nums | map('string') | join }} {{ nums | batch(2) | list }}",
    "Al,bo,Cy ['bo', 'Cy'] [2] 64 ['a', 'b'] 312 [[3, 1], [2]]",
  ],
  [
    "{{ absent | default('d') }} {{ empty | default('d') }}|{{ empty | default('d', true) }} {{ absent is defined }} {{ ports.x is not defined }} {{ n is divisibleby 7 }} {{ name is string }} {{ nothing is none }} {{ ports | tojson }} {{ users[0].x | default(1) }}",
    'd |d False True True True True {"db": 5432, "web": 80} 1',
  ],
  [
    '{% for k, v in ports | dictsort %}{{ loop.index }}/{{ loop.length }} {{ k }}={{ v }}{% if not loop.last %}, {% endif %}{% endfor %}',
    '1/2 db=5432, 2/2 web=80',
  ],
  [
    '{% for n in nums if n > 5 %}x{% else %}none{% endfor %} {% if n < 3 %}low{% elif n < 9 %}mid{% else %}high{% endif %} {%- set twice = n * 2 %} {% for n in nums %}{{ twice + n }} {% endfor -%} .',
    'none mid 17 15 16 .',
  ],
  ["{% if on %}{% set w = 'y' %}{% else %}{% set w = 'n' %}{% set n = 0 %}{% endif %}{{ w }}{{ n }}", 'y7'],
  [
    "{# gone #}{% raw %}{{ n }}{% endraw %} {n} $\u007bn} {{ {'a': {'b': 1}}['a'] }} {{ 'a\\nb' | indent(2) | replace('\\n', '/') }}",
    "{{ n }} {n} $\u007bn} {'b': 1} a/  b",
  ],
];
