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
