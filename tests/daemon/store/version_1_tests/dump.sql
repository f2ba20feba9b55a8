BEGIN TRANSACTION;
CREATE TABLE answers (
  id INTEGER PRIMARY KEY,
  recommendation INTEGER NOT NULL REFERENCES recommendations,
  at INTEGER NOT NULL,
  answer TEXT NOT NULL,
  who TEXT NOT NULL,
  note TEXT NOT NULL,
  until INTEGER
) STRICT;
CREATE TABLE channel_rests (
  channel TEXT PRIMARY KEY,
  version TEXT NOT NULL,
  gone TEXT NOT NULL,
  wait_from INTEGER NOT NULL,
  wait_until INTEGER NOT NULL
) STRICT;
CREATE TABLE closed_spells (
  source INTEGER NOT NULL REFERENCES sources,
  event INTEGER NOT NULL REFERENCES events,
  closed_at INTEGER NOT NULL,
  reopened_at INTEGER NOT NULL
) STRICT;
CREATE TABLE cursors (
  source INTEGER PRIMARY KEY REFERENCES sources,
  cursor TEXT NOT NULL
) STRICT;
INSERT INTO "cursors" VALUES(1,'[{"choice":0,"state":{"list":{"since":"2026-03-02T07:55:00Z","newest":"2026-03-02T08:00:00Z","etag":"","etag_url":"http://127.0.0.1:43541/job/app/job/main/api/json?tree=allBuilds%5Bnumber%2Cresult%2Cbuilding%2CinProgress%2Ctimestamp%2Cduration%5D%7B0%2C100%7D","scan":null},"listed":true,"unfinished":{},"unseen":[],"waiting":[],"entered":{"app/main":{"id":"3@1772438400000","job":"app/main","order":1772438400000,"outcome":2,"at":"2026-03-02T08:00:00Z","label":"app/main #3","link":"http://127.0.0.1:43541/job/app/job/main/3/","reference":"3","ran_all_tests":false}},"ledger":{"app/main":{"order":1772438400000,"tests":{"S.a":{"fault":"2@1772434800000/07a43546e55f","group":"S","builds":2},"S.b":{"fault":"2@1772434800000/463f0e1bb46a","group":"S","builds":2},"S.c":{"fault":"2@1772434800000/90d681220edf","group":"S","builds":2},"S.d":{"fault":"2@1772434800000/1e7476e67674","group":"S","builds":2},"S.e":{"fault":"2@1772434800000/b2657d6d9e2b","group":"S","builds":2},"S.f":{"fault":"2@1772434800000/0e63739f2f23","group":"S","builds":2},"S.g":{"fault":"2@1772434800000/dce75ea2134a","group":"S","builds":2},"S.h":{"fault":"2@1772434800000/b99158eabd55","group":"S","builds":2},"S.i":{"fault":"2@1772434800000/aeedd3b6fe28","group":"S","builds":2},"S.j":{"fault":"2@1772434800000/425d33c2fd54","group":"S","builds":2},"S.k":{"fault":"2@1772434800000/66d9d470c792","group":"S","builds":2},"S.l":{"fault":"2@1772434800000/93f2acd4bbfa","group":"S","builds":2}},"breakages":{"2@1772434800000/07a43546e55f":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.a fails"},"2@1772434800000/0e63739f2f23":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.f fails"},"2@1772434800000/1e7476e67674":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.d fails"},"2@1772434800000/425d33c2fd54":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.j fails"},"2@1772434800000/463f0e1bb46a":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.b fails"},"2@1772434800000/66d9d470c792":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.k fails"},"2@1772434800000/90d681220edf":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.c fails"},"2@1772434800000/93f2acd4bbfa":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.l fails"},"2@1772434800000/aeedd3b6fe28":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.i fails"},"2@1772434800000/b2657d6d9e2b":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.e fails"},"2@1772434800000/b99158eabd55":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.h fails"},"2@1772434800000/dce75ea2134a":{"at":"2026-03-02T07:00:00Z","label":"app/main #2","link":"http://127.0.0.1:43541/job/app/job/main/2/","title":"S.g fails"}}}}}}]');
INSERT INTO "cursors" VALUES(2,'[{"list":{"since":"2026-03-02T07:55:00Z","newest":"2026-03-02T08:00:00Z","etag":"","etag_url":"http://127.0.0.1:43541/app/_apis/build/builds?branchName=refs%2Fheads%2Fmain&statusFilter=completed&queryOrder=finishTimeAscending&minTime=2025-03-02T08%3A59%3A00Z&$top=200&api-version=7.1","scan":null},"listed":true,"unfinished":{},"unseen":[],"waiting":[],"entered":{"1":{"id":"3","job":"1","order":3,"outcome":2,"at":"2026-03-02T08:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=3","reference":"3","ran_all_tests":false}},"ledger":{"1":{"order":3,"tests":{"a":{"fault":"2/ca978112ca1b","group":"windows","builds":2},"b":{"fault":"2/3e23e8160039","group":"windows","builds":2},"c":{"fault":"2/2e7d2c03a950","group":"windows","builds":2},"d":{"fault":"2/18ac3e7343f0","group":"windows","builds":2},"e":{"fault":"2/3f79bb7b435b","group":"windows","builds":2},"f":{"fault":"2/252f10c83610","group":"windows","builds":2},"g":{"fault":"2/cd0aa9856147","group":"windows","builds":2},"h":{"fault":"2/aaa9402664f1","group":"windows","builds":2},"i":{"fault":"2/de7d1b721a1e","group":"windows","builds":2},"j":{"fault":"2/189f40034be7","group":"windows","builds":2},"k":{"fault":"2/8254c329a928","group":"windows","builds":2},"l":{"fault":"2/acac86c0e609","group":"windows","builds":2}},"breakages":{"2/189f40034be7":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"j fails"},"2/18ac3e7343f0":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"d fails"},"2/252f10c83610":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"f fails"},"2/2e7d2c03a950":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"c fails"},"2/3e23e8160039":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"b fails"},"2/3f79bb7b435b":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"e fails"},"2/8254c329a928":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"k fails"},"2/aaa9402664f1":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"h fails"},"2/acac86c0e609":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"l fails"},"2/ca978112ca1b":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"a fails"},"2/cd0aa9856147":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"g fails"},"2/de7d1b721a1e":{"at":"2026-03-02T07:00:00Z","label":" ","link":"http://127.0.0.1:43541/app/_build/results?buildId=2","title":"i fails"}}}}}]');
INSERT INTO "cursors" VALUES(3,'[{"list":{"since":"2026-03-02T07:55:00Z","newest":"2026-03-02T08:00:00Z","etag":"","etag_url":"http://127.0.0.1:43541/api/v4/projects/acme%2Fapp/pipelines?per_page=100&ref=main&order_by=updated_at&sort=asc&updated_after=2025-03-02T08%3A59%3A00Z","scan":null},"listed":true,"unfinished":{},"unseen":[],"waiting":[],"entered":{"pipeline":{"id":"3","job":"pipeline","order":3,"outcome":2,"at":"2026-03-02T08:00:00Z","label":"pipeline 3","link":"http://127.0.0.1:43541/acme/app/-/pipelines/3","reference":"","ran_all_tests":false}},"ledger":{"pipeline":{"order":3,"tests":{"S.a":{"fault":"2/07a43546e55f","group":"windows","builds":2},"S.b":{"fault":"2/463f0e1bb46a","group":"windows","builds":2},"S.c":{"fault":"2/90d681220edf","group":"windows","builds":2},"S.d":{"fault":"2/1e7476e67674","group":"windows","builds":2},"S.e":{"fault":"2/b2657d6d9e2b","group":"windows","builds":2},"S.f":{"fault":"2/0e63739f2f23","group":"windows","builds":2},"S.g":{"fault":"2/dce75ea2134a","group":"windows","builds":2},"S.h":{"fault":"2/b99158eabd55","group":"windows","builds":2},"S.i":{"fault":"2/aeedd3b6fe28","group":"windows","builds":2},"S.j":{"fault":"2/425d33c2fd54","group":"windows","builds":2},"S.k":{"fault":"2/66d9d470c792","group":"windows","builds":2},"S.l":{"fault":"2/93f2acd4bbfa","group":"windows","builds":2}},"breakages":{"2/07a43546e55f":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.a fails"},"2/0e63739f2f23":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.f fails"},"2/1e7476e67674":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.d fails"},"2/425d33c2fd54":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.j fails"},"2/463f0e1bb46a":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.b fails"},"2/66d9d470c792":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.k fails"},"2/90d681220edf":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.c fails"},"2/93f2acd4bbfa":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.l fails"},"2/aeedd3b6fe28":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.i fails"},"2/b2657d6d9e2b":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.e fails"},"2/b99158eabd55":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.h fails"},"2/dce75ea2134a":{"at":"2026-03-02T07:00:00Z","label":"pipeline 2","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2","title":"S.g fails"}}}}}]');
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
INSERT INTO "deliveries" VALUES(1,3,1,'hook','coordinate','rg_983eae72c7cd6dcbe1f7','delivered',1772441940,1772441940,1,0,'HTTP 200','d3c6b',0,0,'{"id":"rg_983eae72c7cd6dcbe1f7","event":"coordinate","thread":"rg_983eae72c7cd6dcbe1f7","at":"2026-03-02T08:59:00Z","project":"gitlab","headline":"Coordinate now","summary":"12 open faults, threshold 10, at release 1","reason":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","detail":"","items":[{"text":"pipeline 2 S.a fails","age":"119 minutes old","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2"},{"text":"pipeline 2 S.f fails","age":"119 minutes old","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2"},{"text":"pipeline 2 S.d fails","age":"119 minutes old","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2"},{"text":"pipeline 2 S.j fails","age":"119 minutes old","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2"},{"text":"pipeline 2 S.b fails","age":"119 minutes old","link":"http://127.0.0.1:43541/acme/app/-/pipelines/2"}],"more_items":7,"answer":"Answer with: regroup ack gitlab (we are on it), regroup snooze gitlab --for 2d, or regroup done gitlab","link":"","faults":12,"threshold":9.995999199681355,"releases":1,"modules":null,"backlog":0,"recommendation":1,"final":false}');
INSERT INTO "deliveries" VALUES(2,1,2,'hook','coordinate','rg_3f5b13974aaef3f96fa6','delivered',1772441940,1772441940,1,0,'HTTP 200','d3c6b',0,0,'{"id":"rg_3f5b13974aaef3f96fa6","event":"coordinate","thread":"rg_3f5b13974aaef3f96fa6","at":"2026-03-02T08:59:00Z","project":"jenkins","headline":"Coordinate now","summary":"12 open faults, threshold 10, at release 1","reason":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","detail":"","items":[{"text":"app/main #2 S.a fails","age":"119 minutes old","link":"http://127.0.0.1:43541/job/app/job/main/2/"},{"text":"app/main #2 S.f fails","age":"119 minutes old","link":"http://127.0.0.1:43541/job/app/job/main/2/"},{"text":"app/main #2 S.d fails","age":"119 minutes old","link":"http://127.0.0.1:43541/job/app/job/main/2/"},{"text":"app/main #2 S.j fails","age":"119 minutes old","link":"http://127.0.0.1:43541/job/app/job/main/2/"},{"text":"app/main #2 S.b fails","age":"119 minutes old","link":"http://127.0.0.1:43541/job/app/job/main/2/"}],"more_items":7,"answer":"Answer with: regroup ack jenkins (we are on it), regroup snooze jenkins --for 2d, or regroup done jenkins","link":"","faults":12,"threshold":9.995999199681355,"releases":1,"modules":null,"backlog":0,"recommendation":2,"final":false}');
INSERT INTO "deliveries" VALUES(3,2,3,'hook','coordinate','rg_149f1f5d7938437e2058','delivered',1772441940,1772441940,1,0,'HTTP 200','d3c6b',0,0,'{"id":"rg_149f1f5d7938437e2058","event":"coordinate","thread":"rg_149f1f5d7938437e2058","at":"2026-03-02T08:59:00Z","project":"azure","headline":"Coordinate now","summary":"12 open faults, threshold 10, at release 1","reason":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","detail":"","items":[{"text":"j fails","age":"119 minutes old","link":"http://127.0.0.1:43541/app/_build/results?buildId=2"},{"text":"d fails","age":"119 minutes old","link":"http://127.0.0.1:43541/app/_build/results?buildId=2"},{"text":"f fails","age":"119 minutes old","link":"http://127.0.0.1:43541/app/_build/results?buildId=2"},{"text":"c fails","age":"119 minutes old","link":"http://127.0.0.1:43541/app/_build/results?buildId=2"},{"text":"b fails","age":"119 minutes old","link":"http://127.0.0.1:43541/app/_build/results?buildId=2"}],"more_items":7,"answer":"Answer with: regroup ack azure (we are on it), regroup snooze azure --for 2d, or regroup done azure","link":"","faults":12,"threshold":9.995999199681355,"releases":1,"modules":null,"backlog":0,"recommendation":3,"final":false}');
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
INSERT INTO "events" VALUES(1,2,'release','1',1772431200,NULL,NULL,NULL,'',' ','http://127.0.0.1:43541/app/_build/results?buildId=1',1,0);
INSERT INTO "events" VALUES(2,3,'release','1',1772431200,NULL,NULL,NULL,'','pipeline 1','http://127.0.0.1:43541/acme/app/-/pipelines/1',1,0);
INSERT INTO "events" VALUES(3,1,'release','1@1772431200000',1772431200,NULL,NULL,NULL,'','app/main #1','http://127.0.0.1:43541/job/app/job/main/1/',1,0);
INSERT INTO "events" VALUES(4,3,'fault','2/07a43546e55f',1772434800,NULL,NULL,NULL,'S.a fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(5,3,'fault','2/0e63739f2f23',1772434800,NULL,NULL,NULL,'S.f fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(6,3,'fault','2/1e7476e67674',1772434800,NULL,NULL,NULL,'S.d fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(7,3,'fault','2/425d33c2fd54',1772434800,NULL,NULL,NULL,'S.j fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(8,3,'fault','2/463f0e1bb46a',1772434800,NULL,NULL,NULL,'S.b fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(9,3,'fault','2/66d9d470c792',1772434800,NULL,NULL,NULL,'S.k fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(10,3,'fault','2/90d681220edf',1772434800,NULL,NULL,NULL,'S.c fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(11,3,'fault','2/93f2acd4bbfa',1772434800,NULL,NULL,NULL,'S.l fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(12,3,'fault','2/aeedd3b6fe28',1772434800,NULL,NULL,NULL,'S.i fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(13,3,'fault','2/b2657d6d9e2b',1772434800,NULL,NULL,NULL,'S.e fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(14,3,'fault','2/b99158eabd55',1772434800,NULL,NULL,NULL,'S.h fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(15,3,'fault','2/dce75ea2134a',1772434800,NULL,NULL,NULL,'S.g fails','pipeline 2','http://127.0.0.1:43541/acme/app/-/pipelines/2',2,0);
INSERT INTO "events" VALUES(16,1,'fault','2@1772434800000/07a43546e55f',1772434800,NULL,NULL,NULL,'S.a fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(17,1,'fault','2@1772434800000/0e63739f2f23',1772434800,NULL,NULL,NULL,'S.f fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(18,1,'fault','2@1772434800000/1e7476e67674',1772434800,NULL,NULL,NULL,'S.d fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(19,1,'fault','2@1772434800000/425d33c2fd54',1772434800,NULL,NULL,NULL,'S.j fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(20,1,'fault','2@1772434800000/463f0e1bb46a',1772434800,NULL,NULL,NULL,'S.b fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(21,1,'fault','2@1772434800000/66d9d470c792',1772434800,NULL,NULL,NULL,'S.k fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(22,1,'fault','2@1772434800000/90d681220edf',1772434800,NULL,NULL,NULL,'S.c fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(23,1,'fault','2@1772434800000/93f2acd4bbfa',1772434800,NULL,NULL,NULL,'S.l fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(24,1,'fault','2@1772434800000/aeedd3b6fe28',1772434800,NULL,NULL,NULL,'S.i fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(25,1,'fault','2@1772434800000/b2657d6d9e2b',1772434800,NULL,NULL,NULL,'S.e fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(26,1,'fault','2@1772434800000/b99158eabd55',1772434800,NULL,NULL,NULL,'S.h fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(27,1,'fault','2@1772434800000/dce75ea2134a',1772434800,NULL,NULL,NULL,'S.g fails','app/main #2','http://127.0.0.1:43541/job/app/job/main/2/',2,0);
INSERT INTO "events" VALUES(28,2,'fault','2/189f40034be7',1772434800,NULL,NULL,NULL,'j fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(29,2,'fault','2/18ac3e7343f0',1772434800,NULL,NULL,NULL,'d fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(30,2,'fault','2/252f10c83610',1772434800,NULL,NULL,NULL,'f fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(31,2,'fault','2/2e7d2c03a950',1772434800,NULL,NULL,NULL,'c fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(32,2,'fault','2/3e23e8160039',1772434800,NULL,NULL,NULL,'b fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(33,2,'fault','2/3f79bb7b435b',1772434800,NULL,NULL,NULL,'e fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(34,2,'fault','2/8254c329a928',1772434800,NULL,NULL,NULL,'k fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(35,2,'fault','2/aaa9402664f1',1772434800,NULL,NULL,NULL,'h fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(36,2,'fault','2/acac86c0e609',1772434800,NULL,NULL,NULL,'l fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(37,2,'fault','2/ca978112ca1b',1772434800,NULL,NULL,NULL,'a fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(38,2,'fault','2/cd0aa9856147',1772434800,NULL,NULL,NULL,'g fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
INSERT INTO "events" VALUES(39,2,'fault','2/de7d1b721a1e',1772434800,NULL,NULL,NULL,'i fails',' ','http://127.0.0.1:43541/app/_build/results?buildId=2',2,0);
CREATE TABLE past_episodes (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  opened_at INTEGER NOT NULL,
  ended_at INTEGER NOT NULL,
  ending TEXT NOT NULL,
  memory_before TEXT NOT NULL
) STRICT;
CREATE TABLE pending_endings (
  event INTEGER PRIMARY KEY REFERENCES events,
  source INTEGER NOT NULL REFERENCES sources,
  closed_at INTEGER,
  gone_at INTEGER
) STRICT;
CREATE TABLE projects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  first_sync INTEGER,
  revision INTEGER NOT NULL DEFAULT 0,
  memory TEXT NOT NULL DEFAULT '{}'
) STRICT;
INSERT INTO "projects" VALUES(1,'jenkins',1772441940,2,'{"episode":{"opened":"2026-03-02T08:59:00Z","threshold":9.995999199681355,"faults":12,"final":false,"acknowledged":false,"snoozed_until":null,"last_alert":"2026-03-02T08:59:00Z","faults_at_last_alert":12,"reminders":0,"thread":"rg_3f5b13974aaef3f96fa6"},"baseline":{"at":null,"known_through":0},"last_release_judged":false,"release_in_doubt":false,"warned":false,"revision":2,"count_version":"71fa6da9d6833d588755ab474c6ff813","model_version":"d3bf54a47d5173b05fcf18edd00e8bf4 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":12,"threshold":9.995999199681355,"stale":false,"judged_at":"2026-03-02T08:59:00Z","review_at":"2026-03-03T08:59:00Z"}');
INSERT INTO "projects" VALUES(2,'azure',1772441940,2,'{"episode":{"opened":"2026-03-02T08:59:00Z","threshold":9.995999199681355,"faults":12,"final":false,"acknowledged":false,"snoozed_until":null,"last_alert":"2026-03-02T08:59:00Z","faults_at_last_alert":12,"reminders":0,"thread":"rg_149f1f5d7938437e2058"},"baseline":{"at":null,"known_through":0},"last_release_judged":false,"release_in_doubt":false,"warned":false,"revision":2,"count_version":"4a8b16e590427d6156a3ef0802e9cafa","model_version":"d3bf54a47d5173b05fcf18edd00e8bf4 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":12,"threshold":9.995999199681355,"stale":false,"judged_at":"2026-03-02T08:59:00Z","review_at":"2026-03-03T08:59:00Z"}');
INSERT INTO "projects" VALUES(3,'gitlab',1772441940,2,'{"episode":{"opened":"2026-03-02T08:59:00Z","threshold":9.995999199681355,"faults":12,"final":false,"acknowledged":false,"snoozed_until":null,"last_alert":"2026-03-02T08:59:00Z","faults_at_last_alert":12,"reminders":0,"thread":"rg_983eae72c7cd6dcbe1f7"},"baseline":{"at":null,"known_through":0},"last_release_judged":false,"release_in_doubt":false,"warned":false,"revision":2,"count_version":"c6720324e42175a155ff5d110cbd1648","model_version":"d3bf54a47d5173b05fcf18edd00e8bf4 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":12,"threshold":9.995999199681355,"stale":false,"judged_at":"2026-03-02T08:59:00Z","review_at":"2026-03-03T08:59:00Z"}');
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
INSERT INTO "recommendations" VALUES(1,3,1772441940,1,12,9.99599919968135530723e+00,'due','coordinate','{"modules":null,"rolling":true,"backlog":0,"why":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":9.995999199681355,"rare_release_factor":1.0,"threshold_range":{"low":9.995999199681355,"high":9.995999199681355},"sensitivity":[{"key":"switch_hours","halved":7.068238818828916,"doubled":14.136477637657832},{"key":"carry_hours_per_week","halved":14.136477637657832,"doubled":7.068238818828916},{"key":"fix_hours","halved":9.995999199681355,"doubled":9.995999199681355}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":48.0,"waiting_per_week":12.0,"per_release":null},"fitted_to":"2026-03-02T07:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":1.249,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":1.249,"beta_per_hour":0.0},"notes":[],"counted":[4,5,6,7,8,9,10,11,12,13,14,15]}');
INSERT INTO "recommendations" VALUES(2,1,1772441940,1,12,9.99599919968135530723e+00,'due','coordinate','{"modules":null,"rolling":true,"backlog":0,"why":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":9.995999199681355,"rare_release_factor":1.0,"threshold_range":{"low":9.995999199681355,"high":9.995999199681355},"sensitivity":[{"key":"switch_hours","halved":7.068238818828916,"doubled":14.136477637657832},{"key":"carry_hours_per_week","halved":14.136477637657832,"doubled":7.068238818828916},{"key":"fix_hours","halved":9.995999199681355,"doubled":9.995999199681355}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":48.0,"waiting_per_week":12.0,"per_release":null},"fitted_to":"2026-03-02T07:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":1.249,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":1.249,"beta_per_hour":0.0},"notes":[],"counted":[16,17,18,19,20,21,22,23,24,25,26,27]}');
INSERT INTO "recommendations" VALUES(3,2,1772441940,1,12,9.99599919968135530723e+00,'due','coordinate','{"modules":null,"rolling":true,"backlog":0,"why":"Fixing them now costs about 88 person-hours (40 to stop, 48 to fix); waiting adds about 12 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":9.995999199681355,"rare_release_factor":1.0,"threshold_range":{"low":9.995999199681355,"high":9.995999199681355},"sensitivity":[{"key":"switch_hours","halved":7.068238818828916,"doubled":14.136477637657832},{"key":"carry_hours_per_week","halved":14.136477637657832,"doubled":7.068238818828916},{"key":"fix_hours","halved":9.995999199681355,"doubled":9.995999199681355}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":48.0,"waiting_per_week":12.0,"per_release":null},"fitted_to":"2026-03-02T07:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":1.249,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":1.249,"beta_per_hour":0.0},"notes":[],"counted":[28,29,30,31,32,33,34,35,36,37,38,39]}');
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
INSERT INTO "sources" VALUES(1,1,'jenkins','jenkins http://127.0.0.1:43541 app/main','e38388e4edb4a808a86c8dbb2402ccee',0,1740905940,1,0,NULL,1772441940,NULL,'',0,0,1772441940113,1772441940113);
INSERT INTO "sources" VALUES(2,2,'azure_devops','azure_devops http://127.0.0.1:43541 app','2c8cfe36a731317820d8cc464ec438c1',0,1740905940,1,0,NULL,1772441940,NULL,'',0,0,1772441940140,1772441940140);
INSERT INTO "sources" VALUES(3,3,'gitlab','gitlab http://127.0.0.1:43541 acme/app','20d3dac478e37f96e87e69256a068b76',0,1740905940,1,0,NULL,1772441940,NULL,'',0,0,1772441940107,1772441940107);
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
