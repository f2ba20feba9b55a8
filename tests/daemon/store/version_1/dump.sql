PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE projects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  first_sync INTEGER,
  revision INTEGER NOT NULL DEFAULT 0,
  memory TEXT NOT NULL DEFAULT '{}'
) STRICT;
INSERT INTO projects VALUES(1,'app',1797868680,4,'{"episode":{"opened":"2026-12-21T15:58:02Z","threshold":2.8284271247466193,"faults":3,"final":false,"acknowledged":true,"snoozed_until":null,"last_alert":"2026-12-21T15:58:02Z","faults_at_last_alert":3,"reminders":0,"thread":"rg_01662f284fd469dee599"},"baseline":{"at":"2026-12-21T15:58:01Z","known_through":7},"last_release_judged":false,"warned":false,"revision":4,"count_version":"fa68daf74566169b24f2b1be7509aa8a","model_version":"e4cbdc4fba099ce0230ba2f23086fbfc 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":3,"threshold":2.8284271247466193,"stale":false,"judged_at":"2026-12-21T15:58:02Z","review_at":null}');
CREATE TABLE sources (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  name TEXT NOT NULL,
  origin TEXT NOT NULL,
  filters TEXT NOT NULL DEFAULT '',
  generation INTEGER NOT NULL DEFAULT 0,
  floor INTEGER,
  synced INTEGER NOT NULL DEFAULT 0,
  unfinished INTEGER NOT NULL DEFAULT 0,
  scope INTEGER,
  last_good INTEGER,
  failing_since INTEGER,
  error TEXT NOT NULL DEFAULT '',
  failures INTEGER NOT NULL DEFAULT 0,
  reported_failing INTEGER NOT NULL DEFAULT 0,
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0,
  UNIQUE (project, name, origin)
) STRICT;
INSERT INTO sources VALUES(1,1,'file','file polled.csv','9e66020593eea85b9c812b569711e267',0,1766332680,1,0,NULL,1797868682,NULL,'',0,0,1797868682150,1797868682150);
INSERT INTO sources VALUES(2,1,'','import','',0,NULL,0,0,NULL,NULL,NULL,'',0,0,0,0);
CREATE TABLE cursors (
  source INTEGER PRIMARY KEY REFERENCES sources,
  cursor TEXT NOT NULL
) STRICT;
INSERT INTO cursors VALUES(1,'[{"seen":"dd426ceacbad4384c3e7e7b24df581ae","whole":false}]');
CREATE TABLE events (
  id INTEGER PRIMARY KEY,
  source INTEGER NOT NULL REFERENCES sources,
  kind TEXT NOT NULL CHECK (kind IN ('release', 'fault')),
  key TEXT NOT NULL,
  at INTEGER NOT NULL,
  closed_at INTEGER,
  gone_at INTEGER,
  changed_at INTEGER,
  title TEXT NOT NULL,
  label TEXT NOT NULL,
  link TEXT NOT NULL,
  revision INTEGER NOT NULL,
  generation INTEGER NOT NULL,
  UNIQUE (source, kind, key)
) STRICT;
INSERT INTO events VALUES(1,2,'release','old',1735689600,NULL,NULL,NULL,'','','',1,0);
INSERT INTO events VALUES(2,2,'fault','old',1735776000,1740787200,NULL,NULL,'','','',1,0);
INSERT INTO events VALUES(3,1,'release','r1',1769904000,NULL,NULL,NULL,'First','','',2,0);
INSERT INTO events VALUES(4,1,'fault','1',1769990400,NULL,NULL,NULL,'Comma, "quote"','','',2,0);
INSERT INTO events VALUES(5,1,'fault','2',1770076800,NULL,NULL,NULL,'Zoë','','',3,0);
INSERT INTO events VALUES(6,1,'fault','3',1770249600,NULL,NULL,NULL,'','','',2,0);
INSERT INTO events VALUES(7,1,'fault','4',1770336000,1770595200,NULL,NULL,'','','',2,0);
INSERT INTO events VALUES(8,1,'fault','5',1797868682,NULL,NULL,NULL,'','','',4,0);
INSERT INTO events VALUES(9,1,'fault','6',1797868682,NULL,NULL,NULL,'','','',4,0);
INSERT INTO events VALUES(10,1,'fault','7',1797868682,NULL,NULL,NULL,'','','',4,0);
CREATE TABLE closed_spells (
  source INTEGER NOT NULL REFERENCES sources,
  event INTEGER NOT NULL REFERENCES events,
  closed_at INTEGER NOT NULL,
  reopened_at INTEGER NOT NULL
) STRICT;
INSERT INTO closed_spells VALUES(1,5,1770163200,1797868681);
CREATE TABLE pending_endings (
  event INTEGER PRIMARY KEY REFERENCES events,
  source INTEGER NOT NULL REFERENCES sources,
  closed_at INTEGER,
  gone_at INTEGER
) STRICT;
CREATE TABLE recommendations (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  at INTEGER NOT NULL,
  release INTEGER NOT NULL,
  faults INTEGER NOT NULL,
  threshold REAL,
  state TEXT NOT NULL,
  event TEXT NOT NULL,
  reasons TEXT NOT NULL
) STRICT;
INSERT INTO recommendations VALUES(1,1,1797868680,1,3,2.8284271247466192811,'due','coordinate','{"modules":null,"rolling":true,"backlog":0,"why":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 3 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":2.8284271247466193,"rare_release_factor":1.0,"threshold_range":{"low":2.8284271247466193,"high":2.8284271247466193},"sensitivity":[{"key":"switch_hours","halved":2.0,"doubled":4.0},{"key":"carry_hours_per_week","halved":4.0,"doubled":2.0},{"key":"fix_hours","halved":2.8284271247466193,"doubled":2.8284271247466193}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":12.0,"waiting_per_week":3.0,"per_release":null},"fitted_to":"2026-02-06T00:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.1,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":1,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[],"observed_mean_hours":9504.0,"pauses":0,"pause_cap_hours":95040.0},"fault_growth":{"origin":"configured","per_week":0.1,"beta_per_hour":0.0},"notes":[],"counted":[4,6,7]}');
INSERT INTO recommendations VALUES(2,1,1797868681,1,0,2.8284271247466192811,'developing','','{"modules":null,"rolling":true,"backlog":3,"why":"Fixing them now costs about 40 person-hours (40 to stop, 0 to fix); waiting adds about 0 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":2.8284271247466193,"rare_release_factor":1.0,"threshold_range":{"low":2.8284271247466193,"high":2.8284271247466193},"sensitivity":[{"key":"switch_hours","halved":2.0,"doubled":4.0},{"key":"carry_hours_per_week","halved":4.0,"doubled":2.0},{"key":"fix_hours","halved":2.8284271247466193,"doubled":2.8284271247466193}],"next_coordination":{"release":null,"earliest_release":null,"latest_release":null,"at":"2027-06-12T02:49:00Z","earliest":"2027-02-26T06:44:32Z","latest":"2027-12-29T03:31:33Z"},"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":0.0,"waiting_per_week":0.0,"per_release":null},"fitted_to":"2026-02-09T00:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.1,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":1,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[],"observed_mean_hours":9504.0,"pauses":0,"pause_cap_hours":95040.0},"fault_growth":{"origin":"configured","per_week":0.1,"beta_per_hour":0.0},"notes":[],"counted":[]}');
INSERT INTO recommendations VALUES(3,1,1797868682,1,3,2.8284271247466192811,'due','coordinate','{"modules":null,"rolling":true,"backlog":3,"why":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 3 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":2.8284271247466193,"rare_release_factor":1.0,"threshold_range":{"low":2.8284271247466193,"high":2.8284271247466193},"sensitivity":[{"key":"switch_hours","halved":2.0,"doubled":4.0},{"key":"carry_hours_per_week","halved":4.0,"doubled":2.0},{"key":"fix_hours","halved":2.8284271247466193,"doubled":2.8284271247466193}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":12.0,"waiting_per_week":3.0,"per_release":null},"fitted_to":"2026-12-21T15:58:02Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.1,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":1,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[],"observed_mean_hours":9504.0,"pauses":0,"pause_cap_hours":95040.0},"fault_growth":{"origin":"configured","per_week":0.1,"beta_per_hour":0.0},"notes":[],"counted":[8,9,10]}');
INSERT INTO recommendations VALUES(4,1,1797868682,1,3,2.8284271247466192811,'coordinating','','{"modules":null,"rolling":true,"backlog":3,"why":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 3 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":2.8284271247466193,"rare_release_factor":1.0,"threshold_range":{"low":2.8284271247466193,"high":2.8284271247466193},"sensitivity":[{"key":"switch_hours","halved":2.0,"doubled":4.0},{"key":"carry_hours_per_week","halved":4.0,"doubled":2.0},{"key":"fix_hours","halved":2.8284271247466193,"doubled":2.8284271247466193}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":12.0,"waiting_per_week":3.0,"per_release":null},"fitted_to":"2026-12-21T15:58:02Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.1,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":1,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[],"observed_mean_hours":9504.0,"pauses":0,"pause_cap_hours":95040.0},"fault_growth":{"origin":"configured","per_week":0.1,"beta_per_hour":0.0},"notes":[],"counted":[8,9,10]}');
CREATE TABLE past_episodes (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  opened_at INTEGER NOT NULL,
  ended_at INTEGER NOT NULL,
  ending TEXT NOT NULL,
  memory_before TEXT NOT NULL
) STRICT;
INSERT INTO past_episodes VALUES(1,1,1797868680,1797868681,'done','{"episode":{"opened":"2026-12-21T15:58:00Z","threshold":2.8284271247466193,"faults":3,"final":false,"acknowledged":false,"snoozed_until":"2026-12-22T15:58:01Z","last_alert":"2026-12-21T15:58:00Z","faults_at_last_alert":3,"reminders":0,"thread":"rg_b7dcb650417a745c749e"},"baseline":{"at":null,"known_through":0},"last_release_judged":false,"warned":false,"revision":3,"count_version":"fa68daf74566169b24f2b1be7509aa8a","model_version":"e4cbdc4fba099ce0230ba2f23086fbfc 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":3,"threshold":2.8284271247466193,"stale":false,"judged_at":"2026-12-21T15:58:01Z","review_at":"2026-12-22T15:58:01Z"}');
CREATE TABLE answers (
  id INTEGER PRIMARY KEY,
  recommendation INTEGER NOT NULL REFERENCES recommendations,
  at INTEGER NOT NULL,
  answer TEXT NOT NULL,
  who TEXT NOT NULL,
  note TEXT NOT NULL,
  until INTEGER
) STRICT;
INSERT INTO answers VALUES(1,1,1797868681,'snooze','lead','',1797955081);
INSERT INTO answers VALUES(2,2,1797868681,'done','lead','fixed some',NULL);
INSERT INTO answers VALUES(3,4,1797868682,'ack','lead','',NULL);
CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  recommendation INTEGER REFERENCES recommendations,
  channel TEXT NOT NULL,
  event TEXT NOT NULL,
  message_id TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'pending',
  at INTEGER NOT NULL,
  first_attempt INTEGER,
  attempts INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  detail TEXT NOT NULL DEFAULT '',
  channel_version TEXT NOT NULL DEFAULT '',
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0,
  message TEXT NOT NULL
) STRICT;
INSERT INTO deliveries VALUES(1,1,1,'hook','coordinate','rg_b7dcb650417a745c749e','delivered',1797868680,1797868680,1,0,'HTTP 200','21469',0,0,'{"id":"rg_b7dcb650417a745c749e","event":"coordinate","thread":"rg_b7dcb650417a745c749e","at":"2026-12-21T15:58:00Z","project":"app","headline":"Coordinate now","summary":"3 open faults, threshold 2.83, at release 1","reason":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 3 a week, and more with each new fault.","detail":"","items":[{"text":"1 Comma, \"quote\"","age":"322 days old","link":""},{"text":"3","age":"319 days old","link":""},{"text":"4","age":"318 days old","link":""}],"more_items":0,"answer":"Answer with: regroup ack app (we are on it), regroup snooze app --for 2d, or regroup done app","link":"","faults":3,"threshold":2.8284271247466193,"releases":1,"modules":null,"backlog":0,"recommendation":1,"final":false}');
INSERT INTO deliveries VALUES(2,1,3,'hook','coordinate','rg_01662f284fd469dee599','pending',1797868682,1797868682,1,1,'HTTP 503','21469',1797868682156,1797868682833,'{"id":"rg_01662f284fd469dee599","event":"coordinate","thread":"rg_01662f284fd469dee599","at":"2026-12-21T15:58:02Z","project":"app","headline":"Coordinate now","summary":"3 open faults, threshold 2.83, at release 1","reason":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 3 a week, and more with each new fault.","detail":"","items":[{"text":"5","age":"0 seconds old","link":""},{"text":"6","age":"0 seconds old","link":""},{"text":"7","age":"0 seconds old","link":""}],"more_items":0,"answer":"Answer with: regroup ack app (we are on it), regroup snooze app --for 2d, or regroup done app","link":"","faults":3,"threshold":2.8284271247466193,"releases":1,"modules":null,"backlog":3,"recommendation":3,"final":false}');
CREATE TABLE channel_rests (
  channel TEXT PRIMARY KEY,
  version TEXT NOT NULL,
  gone TEXT NOT NULL,
  wait_from INTEGER NOT NULL,
  wait_until INTEGER NOT NULL
) STRICT;
CREATE INDEX closed_spells_by_source ON closed_spells (source);
CREATE INDEX pending_endings_by_source ON pending_endings (source);
CREATE INDEX recommendations_by_project ON recommendations (project);
CREATE INDEX past_episodes_by_project ON past_episodes (project);
CREATE INDEX answers_by_recommendation ON answers (recommendation);
CREATE INDEX deliveries_by_project ON deliveries (project);
CREATE INDEX deliveries_by_state ON deliveries (state);
COMMIT;
PRAGMA user_version = 1;
PRAGMA application_id = 1919382128;
