import { cases, leftToStrict, RUNTIME } from "../../../../harness.ts";

const harmful = { options: { report: "harmful" } };
const drops = (title, list) =>
  cases(
    "no-swallowed-error",
    title,
    list.map((code) => `async function f() { ${code} }`),
    harmful,
  );

cases(
  "no-empty-catch",
  "an empty handler hides an action",
  [
    "try { storeReceipt(order); } «catch» {}",
    "sendReceipt(order).catch(«() =>» {});",
    "db.insert(row, «(err) =>» {});",
    "function close() { try { saveState(); } «catch» {} }",
    "try { a.join(); b.emit(1); c.emit(2); d.emit(await e()); } «catch» {}",
    "let isSaved = false; try { await api.save(form); isSaved = true; } catch {} show(isSaved);",
    "let isSaved = false; try { isSaved = true; await api.save(form); } «catch» {} show(isSaved);",
    "try { total = await count(); } catch {}",
    "try { element.scrollIntoView(); } catch {}",
    "try { await socket.close(); } catch {}",
    "try { await cache.set(key, value); } catch {}",
    "try { await fs.access(file); } catch {}",
    "try { await hooks.notify?.(); } catch {}",
    "refresh().catch(() => {});",
    "const id = await send(query).then((reply) => reply.id).catch(() => undefined);",
    "try { await run(); } finally { await journal.save().catch(() => {}); }",
    "async function dispose() { await index.rebuild().catch(() => {}); }",
    "socket.on('error', () => {});",
  ],
  harmful,
);

leftToStrict("no-empty-catch", "a step that writes nothing is best effort", [
  "try { await mailer.notify(user); } «catch» {}",
  "await index.rebuild().catch(«noop»);",
]);

drops("it logs, but not the error", [
  "try { await renew(); } «catch» { console.error('The folder is there already'); return; }",
  "try { render(); } «catch (e)» { this.logger.warn('Could not render'); }",
  "out.on('error', «() =>» log.error('Cannot write'));",
  "try { execSync('docker ps'); } catch { console.error('Start Docker first'); }",
  "try { await renew(); } catch { log.debug('No renewal'); }",
  "try { await renew(); } catch { log.warn('No renewal, skipping'); }",
  "try { await link.close(); } catch { log.warn('Failed to close'); }",
]);

drops("it handles one kind and drops the rest", [
  "try { await join(); } «catch (e)» { if (e instanceof Full) return showFull(); }",
  "try { await join(); } «catch (e)» { const { code } = e; if (code === 1) a(); else if (code === 2) b(); }",
  "await join().catch(«(e) =>» { if (e.status === 404) { show(); } });",
  "try { await join(); } catch (e) { if (e.status === 404) a(); else showFailure(); }",
  "try { await join(); } catch (e) { if (e.status === 404) a(); retryLater(); }",
  "try { await join(); } catch (e) { if (isFatal(e)) throw e; }",
  "try { measure(); } catch (e) { if (e.code === 1) a(); }",
]);

drops("its fallback looks like success", [
  "try { return await api.members(); } «catch» { return []; }",
  "const flags = await api.flags().catch(«() =>» ({}));",
  "try { return await api.members(); } catch { return null; }",
  "try { return split(text); } catch { return []; }",
  "const names = await fs.readdir(folder).catch(() => []);",
  "const details = await response.json().catch(() => ({}));",
  "const [path, id] = await locate(url).catch(() => []);",
]);

drops("a write fails and nobody is told", [
  "try { await onCreate(name); } «catch» { setOpen(true); }",
  "try { await uploadFile(file); } «catch» { missed.push(file); }",
  "try { check(await fetch(url, { method: 'POST', body })); } «catch» { state = 'failed'; }",
  "try { await api.save(form); } catch { setError(true); }",
  "try { await api.save(form); } catch { this.errorText = 'Not saved'; }",
  "try { await api.save(form); } catch { toast('Not saved'); }",
  "try { await api.save(form); } catch { this.undo(change); }",
  "try { await api.load(id); } catch { setOpen(false); }",
  "try { await api.saved(id); } catch { setOpen(false); }",
]);

drops("a callback never reads its error", [
  "users.load(id, «(err, user) =>» greet(user.name));",
  "users.load(id, (err, user) => { if (user) greet(user); });",
  "server.close((err) => done());",
  "users.load(id, (err, user) => { if (err) return; greet(user); });",
]);

drops("results are never read", [
  "await «Promise.allSettled»(users.map(suspend));",
  "await «Promise.allSettled»([sendList(), sendInfo()]);",
  "await Promise.allSettled(running);",
  "await Promise.allSettled(links.map((link) => link.close()));",
  "try { await run(); } finally { await Promise.allSettled(jobs.map(finish)); }",
  "const [a] = await Promise.allSettled([ask()]); return a.status === 'fulfilled' ? a.value : 0;",
]);

cases(
  "preserve-cause",
  "a cause that nobody would look for",
  [
    "try { await save(); } catch (e) { console.error(e); throw new Error('Not saved'); }",
    "try { await save(); } catch (e) { log.error({ err: e }); throw new Error(e.message); }",
    "try { await save(); } catch (e) { if (verbose) console.error(e); throw «new Error»('Not saved'); }",
    "try { jwt.verify(token); } catch { throw new Refusal('No entry'); }",
    "try { zone(name); } catch { throw new Error('Invalid zone'); }",
    "try { parse(fs.readFileSync(file)); } catch { throw «new Error»('Invalid file'); }",
    "try { render(page); } catch { throw «new Error»('No page'); }",
    "try { await save(); } catch { throw new Error('Not saved', { cause: 'OFFLINE' }); }",
  ],
  harmful,
);

leftToStrict("preserve-cause", "a new error that says what the old one did", [
  "try { await save(); } catch (e) { console.error(e.message); throw «new Error»('Not saved'); }",
  "try { await verify(token); } catch { throw «new Error»('Invalid token'); }",
  "try { validate(form); } catch (e) { throw «new Error»(`Bad form: ${e.message}`); }",
]);

leftToStrict("no-untyped-throw", "a bare rejection that only says no", [
  "try { await new Promise((resolve, reject) => wait(resolve, () => «reject()»)); } catch (e) { report(e); }",
]);

cases(
  "no-untyped-throw",
  "a value that stays on the spot",
  [
    "try { await new Promise((resolve, reject) => wait(resolve, () => reject())); } catch { retry(); }",
    "try { if (!id) throw { status: 400 }; } catch (e) { respond(e); }",
    "try { if (!id) throw «'No id'»; } catch (e) { respond(e.message); }",
    "it('answers 500', () => { route(() => { throw 'text'; }); });",
  ],
  harmful,
);

drops("a callback leaves its caller waiting", [
  "function get(done) { read(file, «(err, text) =>» { if (err) return; done(null, text); }); }",
  "function get(done) { read(file, (err, text) => { if (err) return done(err); done(null, text); }); }",
  "function get(show) { read(file, (err, text) => { if (err) return; show(text); }); }",
]);

cases(
  "no-swallowed-error",
  "an async wrapper awaits what it is returned",
  ["const submit = () => attemptAsync(() => { check(form); return api.save(form); }, «() =>» { setBusy(false); });"],
  { ...harmful, prefix: RUNTIME },
);
