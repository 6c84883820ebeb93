package icc

import (
	"slices"
	"sync"
)

// cacheSize is more profiles than a folder mostly has. No value is much over a megabyte.
const cacheSize = 16

// cache has the values that were last asked for, for all jobs. The zero value is empty.
type cache[Key comparable, Value any] struct {
	mu      sync.Mutex
	entries []cacheEntry[Key, Value] // the latest first
}

type cacheEntry[Key comparable, Value any] struct {
	key   Key
	value func() (Value, error)
}

// get runs build unless the key is known. Jobs that ask meanwhile wait for that one result.
func (c *cache[Key, Value]) get(key Key, build func() (Value, error)) (Value, error) {
	c.mu.Lock()
	entry := cacheEntry[Key, Value]{key, sync.OnceValues(build)} // which lets go of build once it has run
	if at := slices.IndexFunc(c.entries, func(e cacheEntry[Key, Value]) bool { return e.key == key }); at >= 0 {
		entry = c.entries[at]
		c.entries = slices.Delete(c.entries, at, at+1)
	}
	c.entries = slices.Insert(c.entries[:min(len(c.entries), cacheSize-1)], 0, entry)
	c.mu.Unlock()
	return entry.value()
}
