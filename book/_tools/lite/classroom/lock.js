// One tab at a time. Web Locks would do, but a room that is served over plain http has none.
// IndexedDB runs one writing transaction at a time, and keeps it open while it has requests.

const database = new Promise((resolve, reject) => {
  const request = indexedDB.open("npfd-lite-lock");
  request.onupgradeneeded = () => request.result.createObjectStore("lock");
  request.onsuccess = () => {
    request.result.onversionchange = () => request.result.close();
    resolve(request.result);
  };
  request.onerror = () => reject(request.error);
});

export async function exclusively(task) {
  const lock = (await database).transaction("lock", "readwrite").objectStore("lock");
  let isDone = false;
  await new Promise((acquired, reject) => {
    function hold() {
      lock.get(0).onsuccess = () => {
        acquired();
        if (!isDone) hold();
      };
    }
    lock.transaction.onabort = () => reject(lock.transaction.error);
    hold();
  });
  try {
    return await task();
  } finally {
    isDone = true;
  }
}
