"""The constructor that states each paper rule in the authors' developments."""

_WRITTEN = """
    Var ty_var  All-I ty_all_intro  All-E ty_all_elim  Let ty_let  Sub ty_sub  {}-I ty_new_intro
    Fld-E ty_new_elim  Fld-I ty_rcd_intro  Rec-I ty_rec_intro  Rec-E ty_rec_elim  And-I ty_and_intro
    Sngl-Trans ty_sngl  Sngl-E ty_path_elim  Sngl-Self ty_self  Case ty_case
    Def-Typ ty_def_typ  Def-Trm ty_def_trm  Def-All ty_def_all  Def-New ty_def_new
    Def-Path ty_def_path  AndDef-I ty_defs_cons
    Top subtyp_top  Bot subtyp_bot  Refl subtyp_refl  Trans subtyp_trans  And1-<: subtyp_and11
    And2-<: subtyp_and12  <:-And subtyp_and2  Fld-<:-Fld subtyp_fld  Typ-<:-Typ subtyp_typ
    <:-Sel subtyp_sel2  Sel-<: subtyp_sel1  All-<:-All subtyp_all  Sngl-pq-<: subtyp_sngl_pq
    Sngl-qp-<: subtyp_sngl_qp  Fld-<:-Fld-Inv subtyp_fld_inv  Typ-<:-Typ-Inv1 subtyp_typ_inv1
    Typ-<:-Typ-Inv2 subtyp_typ_inv2
"""
CONSTRUCTORS = dict(zip(_WRITTEN.split()[::2], _WRITTEN.split()[1::2], strict=True))
