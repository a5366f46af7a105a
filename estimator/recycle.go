package estimator

// maxRecycled bounds the values of one type that a sample holds on to.
const maxRecycled = 64

// pool holds the values of one type that a sample has lent out. Reset takes them back.
type pool[T any] struct {
	values []*T
	lent   int
}

func (p *pool[T]) takeBack() { p.lent = 0 }

// recycled returns a T that is the caller's until s is Reset. It holds whatever
// it last did, so that its slices can be used again.
func recycled[T any](s *Sample) *T {
	var p *pool[T]
	for i := 0; i < len(s.pools) && p == nil; i++ {
		p, _ = s.pools[i].(*pool[T])
	}
	if p == nil {
		p = new(pool[T])
		s.pools = append(s.pools, p)
	}
	if p.lent == maxRecycled {
		return new(T)
	}
	if p.lent == len(p.values) {
		p.values = append(p.values, new(T))
	}
	p.lent++
	return p.values[p.lent-1]
}
