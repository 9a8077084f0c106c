package parallel

// rangeSize is enough small jobs to be worth a core's while.
const rangeSize = 4096

// Ranges calls job for ranges that together cover 0 to n-1. The ranges do not
// depend on the number of cores.
func Ranges(n int, job func(from, to int)) {
	if n <= rangeSize {
		job(0, n)
		return
	}
	Each((n+rangeSize-1)/rangeSize, func(i int) { job(i*rangeSize, min(n, (i+1)*rangeSize)) })
}

// Gather is Ranges for jobs with results, which it returns in order.
func Gather[T any](n int, job func(from, to int) T) []T {
	results := make([]T, max((n+rangeSize-1)/rangeSize, 1))
	Ranges(n, func(from, to int) { results[from/rangeSize] = job(from, to) })
	return results
}
