// One body in each format: the strips [0, 1] and [1, 3] by [0, 1], the second with weights and running down.

export const SAMPLES = {
  'strips.g2': `200 1 0 0
3 0
2 2
0 0 1 1
2 2
0 0 2.5 2.5
0 0 0
1.0 0 0
0 1 0
1 1 0

200 1 0 4 255 0 0 255
3 1
2 2
-1.5 -1.5 1 1
2 2
0 0 1 1
1 1 0 1
1.5 0.5 0 0.5
1 0 0 1
1.5 0 0 0.5
`,
  'strips.txt': `# nurbs mesh v.2.1
# Träger
2 2 2 1 1
PATCH 1
1 1
2 2
0 0 1 1
0 0 2.5 2.5
0 1.0 0 1
0 0 1 1
1 1 1 1
PATCH 2
1 1
2 2
-1.5 -1.5 1 1
0 0 1 1
1 1.5 1 1.5
1 0.5 0 0
1 0.5 1 0.5
INTERFACE 1
1 2
2 1
-1
SUBDOMAIN 1
1 2
BOUNDARY 1 (x = 0)
1
1 1
BOUNDARY 2
2
1 3
2 4
`,
  'strips.xml': `<!-- Träger -->
<?xml version="1.0"?>
<xml>
<MultiPatch parDim="2" id="5">
<patches type="id_index">9 5</patches>
<boundary>9 1</boundary>
<boundary name="b2">9 3 5 4</boundary>
</MultiPatch>
<Geometry type="TensorNurbs2" id="5">
<Basis type="TensorNurbsBasis2">
<weights>1 1/2 1 0.5</weights>
<Basis type="TensorBSplineBasis2">
<Basis type="BSplineBasis"><KnotVector degree="1">-1.5 -1.5 1 1</KnotVector></Basis>
<Basis type="BSplineBasis"><KnotVector degree="1" mode="uniform" csize="2"/></Basis>
</Basis>
</Basis>
<coefs geoDim="2" order="coordinates">1 3 1 3 <!-- y --> 1 1 0 0</coefs>
</Geometry>
<Geometry type="TensorBSpline2" id="9">
<Basis type="TensorBSplineBasis2">
<Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
<Basis type="BSplineBasis"><KnotVector degree="1">0 0 2.5 2.5</KnotVector></Basis>
</Basis>
<coefs geoDim="2">0 0 1.0 0 0 1 1 1</coefs>
</Geometry>
</xml>
`,
  'strips.mesh': `MFEM NURBS mesh v1.0
# Träger
dimension
2
elements
2
1 3 0 1 2 3
1 3 2 5 4 1
boundary
3
2 1 0 1
1 1 3 0
2 1 4 1
edges
7
0 0 1
0 3 2
1 0 3
1 1 2
1 4 5
2 1 4
2 2 5
vertices
6
knotvectors
3
1 2 0 0 1 1
1 2 0 0 2.5 2.5
1 2 -1.5 -1.5 1 1
weights
1 1 1 1 0.5 0.5
FiniteElementSpace
FiniteElementCollection: NURBS1
VDim: 2
Ordering: 0
0 1.0 1 0 3 3
0 0 1 1 0 1
`,
};
