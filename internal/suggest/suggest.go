// Package suggest finds the word that a user meant to type.
package suggest

import (
	"fmt"
	"strings"
)

// Nearest returns the known word that is a slip or two away from word, if any is.
func Nearest(word string, known []string) (string, bool) {
	typed := []rune(strings.ToLower(word))
	best, least := "", min((len(typed)+1)/3, 3)+1
	for _, k := range known {
		other := []rune(strings.ToLower(k))
		if max(len(other), len(typed)) > 64 {
			continue
		}
		if d := distance(typed, other); d < least {
			best, least = k, d
		}
	}
	return best, best != ""
}

// Remedy words the way out of an unknown name: the nearest known one, or else all of them.
func Remedy(word string, known []string) string {
	if near, ok := Nearest(word, known); ok {
		return fmt.Sprintf("did you mean %q?", near)
	}
	if len(known) == 0 {
		return "there are none"
	}
	return "use " + Or(known)
}

// Or lists words as "a, b or c", and cuts a long list short.
func Or(words []string) string {
	const most = 24
	switch n := len(words); {
	case n > most:
		return fmt.Sprintf("%s or one of %d more", strings.Join(words[:most], ", "), n-most)
	case n > 1:
		return strings.Join(words[:n-1], ", ") + " or " + words[n-1]
	}
	return strings.Join(words, "")
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
