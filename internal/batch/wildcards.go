package batch

import (
	"os"
	"path/filepath"
	"strings"
)

// hasWildcard looks past the volume's name, which in \\?\C:\photos has a question mark.
func hasWildcard(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?")
}

// expandWildcards does for Windows what other systems' shells do. A pattern that
// matches nothing stays as it is.
func expandWildcards(path string) []string {
	if !hasWildcard(path) {
		return []string{path}
	}
	// Windows ignores case, and its brackets are ordinary characters.
	parent, name := filepath.Split(withoutFinalSeparators(path))
	pattern := strings.ReplaceAll(strings.ToLower(name), "[", "[[]")
	var matches []string
	for _, folder := range expandWildcards(filepath.Clean(parent)) {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			if ok, _ := filepath.Match(pattern, strings.ToLower(entry.Name())); ok && !isHidden(entry.Name()) {
				matches = append(matches, filepath.Join(folder, entry.Name()))
			}
		}
	}
	if matches == nil {
		return []string{path}
	}
	return matches
}
