package region

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// BenchmarkResolve unites more and more circles, strewn equally densely.
func BenchmarkResolve(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000} {
		rng, side := rand.New(rand.NewPCG(1, 1)), 6*math.Sqrt(float64(n))
		var shapes []*Shape
		for range n {
			shapes = append(shapes, each(circle(side*rng.Float64(), side*rng.Float64(), 2))...)
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if _, err := Resolve(context.Background(), shapes, tol); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
