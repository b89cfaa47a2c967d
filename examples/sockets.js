// These listeners lose nothing, but say the same thing four times. With --shorter, the codemod writes it once.

export function serveTags(socket, tags) {
  socket.on("listTags", async (callback) => {
    try {
      const all = await tags.list();
      callback({ ok: true, tags: all });
    } catch (error) {
      console.error(error);
      callback({ ok: false, message: String(error) });
    }
  });

  socket.on("addTag", async (name, callback) => {
    try {
      const id = await tags.add(name);
      callback({ ok: true, id });
    } catch (error) {
      console.error(error);
      callback({ ok: false, message: String(error) });
    }
  });

  socket.on("renameTag", async (id, name, callback) => {
    try {
      await tags.rename(id, name);
      callback({ ok: true });
    } catch (error) {
      console.error(error);
      callback({ ok: false, message: String(error) });
    }
  });

  socket.on("removeTag", async (id, callback) => {
    try {
      await tags.remove(id);
      callback({ ok: true });
    } catch (error) {
      console.error(error);
      callback({ ok: false, message: String(error) });
    }
  });
}
