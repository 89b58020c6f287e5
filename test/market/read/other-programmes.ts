import { workbookOf } from '../files.js';

const lines = (...rows) => rows.join('\n');
const rowsOf = (...rows) =>
  rows.map((row) => row.split(',').map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell)));

/** Made-up files in the shapes that other programmes and tools describe: [shape, files, market or refusal, options]. */
export const OTHER_PROGRAMMES: [string, object, string | RegExp, object?][] = [
  [
    'residents and programmes with lists in square brackets',
    {
      'residents.csv': lines(
        'id,firstname,lastname,rol',
        '574,Ines,Roy,"[NRS,HEP]"',
        '517,Tom,Abe,"[HEP]"',
        '126,Uma,Poe,"[NRS,MMI,HEP]"',
        '828,Wim,Orr,"[MMI,NRS]"',
      ),
      'programs.csv': lines(
        'id,name,quota,rol',
        'NRS,Neurosurgery,2,"[126,574,828]"',
        'HEP,Pathology,1,"[517,574,126]"',
        'MMI,Microbiology,1,"[828,126]"',
      ),
    },
    '574: NRS HEP, 517: HEP, 126: NRS MMI HEP, 828: MMI NRS | NRS*2: 126 574 828, HEP: 517 574 126, MMI: 828 126',
  ],
  [
    'a workbook of projects, two matrices of ranks and one of eligibility',
    {
      'in.xlsx': workbookOf({
        Projects: rowsOf('Project_name,Max_number_of_students', 'Retina,2', 'Sleep,1', 'Zebrafish,1'),
        Student_preferences: rowsOf(',Retina,Sleep,Zebrafish', 'Ines,1,2,', 'Tom,2,1,3', 'Uma,,2,1'),
        Supervisor_preferences: rowsOf(',Retina,Sleep,Zebrafish', 'Ines,2,1,', 'Tom,1,2,2', 'Uma,,3,1'),
        Eligibility: rowsOf(',Retina,Sleep,Zebrafish', 'Ines,1,1,1', 'Tom,1,1,0', 'Uma,1,1,1'),
      }),
    },
    /--sheet/,
  ],
  [
    'supervisors, their projects, and students with a GPA',
    {
      'supervisors.csv': lines('Name,Capacity', 'Hale,2', 'Iqbal,1'),
      'projects.csv': lines(
        'SupervisorName,Name,Id,Capacity',
        'Hale,Bridges,1,2',
        'Iqbal,Tunnels,2,',
        'Hale,Dams,3,1',
      ),
      'students.csv': lines('Name,Gpa,Preferences', 'Ines,3.1,1 2', 'Tom,3.8,3 1 2', 'Uma,2.9,2'),
    },
    /supervisor/,
  ],
  [
    'electives under bare numbers, beside a GPA',
    {
      'electives.csv': lines(
        'MIS,Name,GPA,1,2,3',
        '111703001,Ines Roy,8.1,DSP,ADS,GML',
        '111703002,Tom Abe,9.2,ADS,DSP,GML',
        '111703003,Uma Poe,7.4,DSP,GML,ADS',
      ),
    },
    'Ines Roy: DSP ADS GML, Tom Abe: ADS DSP GML, Uma Poe: DSP GML ADS | DSP*2:, ADS*2:, GML*2:',
    { capacity: 2 },
  ],
  [
    'numbered students and a column of numbered papers',
    {
      'student_preferences.csv': lines('Student_ID,Pref1,Pref2,Pref3', '1,3,1,2', '2,3,4,1', '3,2,1,4'),
      'papers.csv': lines('Paper_ID', '1', '2', '3', '4', '5'),
    },
    '1: 3 1 2, 2: 3 4 1, 3: 2 1 4 | 1:, 2:, 3:, 4:, 5:',
  ],
  [
    'yes or no for each venue',
    {
      'attendees.csv': lines(
        'name, Bush camp, Lodge',
        'ines, yes, yes',
        'tom, yes, no',
        'uma, no, yes',
        'wim,',
      ),
    },
    'ines: (Bush camp = Lodge), tom: Bush camp, uma: Lodge, wim: | Bush camp*2:, Lodge*2:',
    { capacity: 2 },
  ],
  [
    'campers who rank classes or write NO, with comment lines',
    {
      'Camper Preferences.csv': lines(
        'signUpDate,camperName,Archery,Canoe,Drama',
        '5/1/2026,Ines,1,2,NO',
        '// left early,Zed,1,2,3',
        '5/2/2026,Tom,2,,1',
        '5/2/2026,Uma,3,1,2',
      ),
      'Course Schedule.csv': lines(
        'Name,Capacity,Period,Teacher,Room',
        'Archery,2,1,Hale,Field',
        'Canoe,1,1,Iqbal,Lake',
        'Drama,4,1,Joss,Barn',
      ),
    },
    'Ines: Archery Canoe, Tom: Drama Archery, Uma: Canoe Drama Archery | Archery*2:, Canoe:, Drama*4:',
  ],
  [
    'a sheet a side, with a programme and choices under 1, 2, 3',
    {
      'mentees.csv': lines(
        'Name,Program,1,2,3',
        'Ines,MS,Hale,Joss,Iqbal',
        'Tom,PhD,Joss,Hale,',
        'Uma,PhD,Iqbal,Joss,Hale',
      ),
      'mentors.csv': lines('Name,Program,Max mentees', 'Hale,PhD,2', 'Iqbal,PhD,1', 'Joss,MS,1'),
    },
    'Ines: Hale Joss Iqbal, Tom: Joss Hale, Uma: Iqbal Joss Hale | Hale*2:, Iqbal:, Joss:',
  ],
  [
    'a block of ones and zeros for each choice, and a list of mentors',
    {
      'applications.csv': lines(
        'UserId,Q1: First Name,Hale,Iqbal,Joss,Hale,Iqbal,Joss',
        'ines@example.org,Ines,1,0,0,0,1,0',
        'tom@example.org,Tom,0,0,1,1,0,0',
        'uma@example.org,Uma,0,1,0,0,0,1',
      ),
      'mentors.csv': lines('Name', 'Hale', 'Iqbal', 'Joss'),
    },
    /twice|several/,
  ],
  [
    'bigs and littles with columns before the name',
    {
      'bigs.csv': lines(
        'Timestamp,Email Address,Name,Who is your top pick?,Runner up,And after that?',
        '1/9/2026 10:00:01,h@example.org,Hale,Tom,Ines,Uma',
        '1/9/2026 11:00:01,j@example.org,Joss,Ines,Uma,',
      ),
      'littles.csv': lines(
        'Timestamp,Email Address,Name,Who is your top pick?,Runner up,And after that?',
        '1/9/2026 10:10:01,i@example.org,Ines,Hale,Joss,',
        '1/9/2026 10:20:01,t@example.org,Tom,Hale,,',
        '1/9/2026 12:00:01,u@example.org,Uma,Joss,Hale,',
      ),
    },
    'Hale: Tom Ines Uma, Joss: Ines Uma | Ines: Hale Joss, Tom: Hale, Uma: Joss Hale',
  ],
  [
    'a list in one cell under plural headers, and a table of capacities',
    {
      'residents_prefs.xlsx': workbookOf({
        Sheet1: [
          ['Names', 'Preferences'],
          ['r1', 'A,B,C'],
          ['r2', 'B'],
          ['r3', 'C,A'],
        ],
      }),
      'hospital_capacities.xlsx': workbookOf({
        Sheet1: [
          ['Hospitals', 'Capacities'],
          ['A', 2],
          ['B', 1],
          ['C', 1],
        ],
      }),
    },
    'r1: A B C, r2: B, r3: C A | A*2:, B:, C:',
  ],
  [
    'tracks chosen by id, with a date',
    {
      'file.csv': lines(
        'id,submission_date,1st Choice,2nd Choice,3rd Choice',
        '17,2026-03-01,Track 2,Track 1,Track 3',
        '4,2026-03-02,Track 1,Track 3,Track 2',
        '9,2026-03-02,Track 2,Track 3,Track 1',
      ),
    },
    '17: Track 2 Track 1 Track 3, 4: Track 1 Track 3 Track 2, 9: Track 2 Track 3 Track 1 | Track 2:, Track 1:, Track 3:',
  ],
  [
    'first and last names, several courses a choice, and minimums',
    {
      'Students.xlsx': workbookOf({
        Sheet1: [
          ['First Name', 'Last Name', 'P1', 'P2', 'P3'],
          ['Ines', 'Roy', 'Chess', 'Film', 'Yoga'],
          ['Tom', 'Abe', 'Film', 'Yoga', 'Chess'],
          ['Tom', 'Poe', 'Chess', 'Yoga', ''],
        ],
      }),
      'Courses.xlsx': workbookOf({
        Sheet1: rowsOf('Course Name,Test Min,Test Max', 'Chess,1,2', 'Film,0,3', 'Yoga,1,1'),
      }),
    },
    'Ines Roy: Chess Film Yoga, Tom Abe: Film Yoga Chess, Tom Poe: Chess Yoga | Chess*2:, Film*3:, Yoga:',
  ],
  [
    'a ranks matrix with no labels, of one side',
    { 'ranks.csv': lines('3, 1, 2', '1, 3, 2', '2, 1, 3', '1, 2, 3') },
    '1: 2 3 1, 2: 1 3 2, 3: 2 1 3, 4: 1 2 3 | 1*2:, 2*2:, 3*2:',
    { bareMatrix: 'rows-rank', capacity: 2 },
  ],
  [
    'a German school, with first and last names and a class',
    {
      'daten.csv': lines(
        'Nachname;Vorname;Klasse;1. Wunsch;2. Wunsch;3. Wunsch',
        'Roy;Ines;7a;Töpfern;Schach;Film',
        'Abe;Tom;7b;Schach;Film;Töpfern',
        'Abe;Uma;7a;Film;Töpfern;Schach',
        'Orr;Tom;7a;Film;Schach;Töpfern',
      ),
    },
    'Ines Roy: Töpfern Schach Film, Tom Abe: Schach Film Töpfern, Uma Abe: Film Töpfern Schach, Tom Orr: Film Schach Töpfern | Töpfern*2:, Schach*2:, Film*2:',
    { capacity: 2 },
  ],
];
