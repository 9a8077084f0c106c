// Package guard has only tests. They hold the whole module to its promises:
// the directions of imports, the exported API, the models of earlier formats
// and what the manual shows.
package guard
