// Package sets is a union-find over the integers from 0.
package sets

// Of holds each element's parent. The least member of a set stands for it.
type Of[T int | int32] []int32

// Sets is for elements that are plain indices.
type Sets = Of[int]

// New returns n sets of one element each.
func New(n int) Sets { return NewOf[int](n) }

// NewOf is New for elements of either type.
func NewOf[T int | int32](n int) Of[T] {
	s := make(Of[T], n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least element of i's set.
func (s Of[T]) Find(i T) T {
	for T(s[i]) != i {
		s[i] = s[s[i]]
		i = T(s[i])
	}
	return i
}

// Join merges the sets of i and j, and reports whether they were two.
func (s Of[T]) Join(i, j T) bool {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = int32(min(i, j))
	return i != j
}
