package rings

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Random rings often cross, by their profile or only by their chords. The proof must never pass those.
func TestProofAgreesWithTheValidator(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	proven, invalid := 0, 0
	for range 3000 {
		p := &planner{Budget: brep.Budget{Grain: 4e-6, Triangles: 1e6}, angle: 2 * math.Pi, full: true}
		o := outline{rings: []ring{{}}}
		at := r3.Vec{X: 20}
		for range 2 + random.IntN(5) {
			o.rings = append(o.rings, ring{at: at, steps: 6 + random.IntN(20), half: random.IntN(2) == 0})
			step := math.Pow(10, 1-3*random.Float64()*random.Float64())
			at = r3.Vec{X: max(at.X+step*random.NormFloat64()/2, 1), Y: at.Y + step*float64(random.IntN(5)-1)}
		}
		o.rings = append(o.rings, ring{at: r3.Vec{Y: at.Y}})
		m, strips, err := p.build([]outline{o}, vec.Rotation(r3.Vec{X: float64(40 * random.IntN(2))}))
		if err != nil {
			t.Fatal(err)
		}
		m.Round()
		holds, err := p.prove([]outline{o}, strips).Holds(m), m.Validate()
		if holds && err != nil {
			t.Fatalf("%+v is proven, but %v", o.rings, err)
		} else if holds {
			proven++
		} else if err != nil {
			invalid++
		}
	}
	if proven < 500 || invalid < 500 {
		t.Errorf("%d were proven and %d invalid, which shows little", proven, invalid)
	}
}
