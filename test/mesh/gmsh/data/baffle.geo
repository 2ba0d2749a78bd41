// A box of 2 x 1 in triangles, or of 2 x 1 x 1 in prisms. "Gate" and "sill" close it at x = 1.
//   gmsh -2 baffle.geo -o baffle_2d.msh
//   gmsh -3 baffle.geo -setnumber deep 1 -o baffle_3d.msh
DefineConstant[deep = 0];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {2, 1, 0};
Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0}; Point(7) = {1, 0.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 7}; Line(8) = {7, 5};
Transfinite Curve{1:8} = 2;
Curve Loop(2) = {1, 7, 8, 5, 6}; Curve Loop(3) = {2, 3, 4, -8, -7};
Plane Surface(1) = {2}; Plane Surface(2) = {3};
Mesh.MeshSizeMin = 2;
If (deep)
  left[] = Extrude {0, 0, 1} { Surface{1}; Layers{1}; Recombine; };
  right[] = Extrude {0, 0, 1} { Surface{2}; Layers{1}; Recombine; };
  Physical Surface("sill", 7) = {left[3]}; Physical Surface("Gate", 8) = {left[4]};
  Physical Surface("end", 9) = {right[3]};
  Physical Volume("fluid", 1) = {left[1], right[1]};
Else
  Physical Curve("sill", 7) = {7}; Physical Curve("Gate", 8) = {8};
  Physical Curve("end", 9) = {3};
  Physical Surface("fluid", 1) = {1, 2};
EndIf
