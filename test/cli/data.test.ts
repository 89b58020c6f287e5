import { describe, expect, it } from 'vitest';
import { NO_Z3, workbench } from './command.js';

const { inProcess: qstable, write, read } = workbench();

describe('generate', () => {
  it('gives the same market for the same seed, and another for another', async () => {
    const flags = ['generate', '--left', 6, '--right', 9, '--list-length', 3, '--quota', 4, '--seed'];
    const [first, other] = [await qstable(flags, 'a'), await qstable(flags, 'b')];
    await qstable(flags, 'a', '--out', 'again.json');
    expect(read('again.json')).toBe(first.stdout);
    expect(other.json.left).not.toEqual(first.json.left);
    const { left, right, quota } = first.json;
    expect([left.length, right.length, left[0].prefers.length, quota]).toEqual([6, 9, 3, 4]);
  });

  it('names the flag that is wrong', async () => {
    const { status, stderr } = await qstable('generate', '--left', 3, '--list-length', 4);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: --list-length: /)]);
  });
});

describe('convert', () => {
  const mentors = write('mentors.csv', 'name,choice 1,choice 2\nAna,Yan,Xi\nBo,Xi,\n');
  const mentees = write('mentees.csv', 'name;choice 1;choice 2\nXi;Bo;Ana\nYan;Ana;\n');

  it('takes fixed and forbidden pairs from files, and says which columns decide nothing', async () => {
    const contacts = write('contacts.csv', 'name,Email\nAna,ana@example.org\n');
    const [fixed, forbidden] = [write('keep.csv', 'Bo,Yan\n'), write('no.json', '[["Ana", "Yan"]]')];
    const { json, stderr } = await qstable(
      'convert',
      mentors,
      mentees,
      contacts,
      '--fixed',
      fixed,
      '--forbidden',
      forbidden,
    );
    expect(json).toMatchObject({ fixed: [['Bo', 'Yan']], forbidden: [['Ana', 'Yan']] });
    expect(json.left[0].details).toEqual({ Email: 'ana@example.org' });
    expect(stderr).toContain('columns carried along: "Email"');
  });

  it('prints a native market, and tells how it was read on standard error', async () => {
    const { json, stderr } = await qstable('convert', mentors, mentees, '--quota', 1);
    expect(json).toMatchObject({
      quota: 1,
      left: [
        { id: 'Ana', prefers: ['Yan', 'Xi'] },
        { id: 'Bo', prefers: ['Xi'] },
      ],
      right: [
        { id: 'Xi', prefers: ['Bo', 'Ana'] },
        { id: 'Yan', prefers: ['Ana'] },
      ],
    });
    expect(stderr).toMatch(
      /^Layout: roster\n +mentors? \(left\): 2 people; merit from the order in the file\n/,
    );
  });

  const pairs = write('pairs.json', [['Ana', 'Xi']]);
  const claimed = write('claimed.json', { matchings: [] });
  it.each([
    ['convert'],
    ['solve', '-q', 1, '--no-certify'],
    ['step', '--from', 1, '--to', 2, '--no-certify'],
    ['least-disruption', '-q', 2, '--matching', pairs, '--no-certify'],
    ['ladder'],
    ['check', '-q', 1, '--matching', pairs],
    ['explain', '-q', 1, '--person', 'Bo'],
    ['grid'],
    ['certify', '-q', 1, '--claimed', claimed, ...NO_Z3],
  ])("%s takes spreadsheets and the readers' options", async (...args) => {
    const { json } = await qstable(args, mentors, mentees, '--side-names', 'coach,runner', '--json');
    expect((json.reading ?? json).sides).toEqual({ left: 'coach', right: 'runner' });
  });
});
